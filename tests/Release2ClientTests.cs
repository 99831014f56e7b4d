using System.Xml.Linq;

namespace BranchingBoltzmann.Tests;

/// <summary>
/// A program written against release 2's library. It must go on compiling and passing as it is: never change it.
/// </summary>
public class Release2ClientTests
{
    private static readonly Vector3D Inlet = new(0, 0, 0), Outlet = new(0.02, 0, 0);

    private static readonly Problem Tube = new()
    {
        Gas = Gas.BuiltIn("argon").WithoutCollisions(),
        Species = [new("light", Gas.BuiltIn("helium").WithoutCollisions())],
        Surfaces =
        [
            new("inlet", Shape.Disc(Inlet, normal: new(1, 0, 0), radius: 0.01),
                Boundary.Reservoir(density: 1e18, temperature: 300) with { Composition = new(("Ar", 1), ("light", 1)) }),
            new("wall", Shape.Cylinder(Inlet, Outlet, radius: 0.01, GasSide.Inside), Boundary.Diffuse(temperature: 300)),
            new("outlet", Shape.Disc(Outlet, normal: new(-1, 0, 0), radius: 0.01), Boundary.Vacuum),
        ],
        Measures =
        [
            new("through", Quantity.Transmission)
            {
                From = "inlet", To = "outlet", Species = ["light"], Count = TransmissionCount.Arriving,
            },
            new("flux", Quantity.IncidentFlux) { Surface = "wall" },
        ],
    };

    [Fact]
    public void It_solves_a_mixture_and_writes_a_map()
    {
        Solution solution = Solver.Solve(
            Tube, new SolveOptions { Method = MethodKind.Particles, Realizations = 200_000, Seed = 1, Map = true, Threads = 1 });
        Result through = solution.Results[0];
        Assert.Equal(("through", "light", MethodKind.Particles), (through.Name, through.Species, through.Method));
        Assert.Equal(Verdict.Trusted, through.Verdict);

        // Clausing's factor for a tube as long as it is wide.
        Assert.Equal(0.514231, through.Mean, Math.Min(4 * through.StandardError, 0.01));

        using var map = new MemoryStream();
        solution.WriteMap(map);
        map.Position = 0;
        Assert.Equal("PolyData", XElement.Load(map).Attribute("type")!.Value);
    }

    [Fact]
    public void It_is_told_of_bad_input() =>
        Assert.Contains("inlet", Assert.Throws<ProblemException>(() => Solver.Solve(Tube with { Species = [] }, new())).Message);
}
