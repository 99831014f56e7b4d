using BranchingBoltzmann.Statistics;
using static BranchingBoltzmann.Tests.Physics.ForwardTube;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>Walls without collisions.</summary>
public class WallTests
{
    private const double Density = 1e19;

    [Theory, InlineData("diffuse"), InlineData("specular"), InlineData("maxwell"), InlineData("cll")]
    public void A_sliding_pumping_wall_gives_what_forward_flights_do(string law)
    {
        var inlet = Boundary.Reservoir(Density, 500, new(250, 150, 0));
        var wall = law switch
        {
            "diffuse" => Boundary.Diffuse(250, -200 * X, sticking: 0.1),
            "specular" => Boundary.Specular(sticking: 0.3),
            "maxwell" => Boundary.Maxwell(250, 0.6, 150 * X, sticking: 0.2),
            _ => Boundary.Cll(250, 0.7, 0.4, -150 * X, sticking: 0.2),
        };
        var problem = Tube(Free, inlet, wall, Boundary.Vacuum);
        var forward = new ForwardTube(inlet, wall).Run();
        double disc = Math.PI * Radius * Radius, side = Math.Tau * Radius * Length;

        // A cool wall that remembers a hot stream gives trees a heavy tail, which millions of them do not tame.
        var allowance = new Allowance(0.1) { MayBeInconclusive = law == "cll" };
        var options = new SolveOptions { Realizations = law == "cll" ? 400_000 : null };
        void Expect(Measure measure, Estimate[] expected) => problem.Expect(measure, allowance, options, expected);

        Assert.Multiple(
            () => Expect(new("through", Quantity.Transmission) { From = "inlet", To = "outlet" },
                forward.Of(Outlet, Arrivals, 1 / forward.Emitted)),
            () => Expect(On("wall", Quantity.IncidentFlux), forward.Of(Wall, Arrivals, 1 / side)),
            () => Expect(On("wall", Quantity.Flow), forward.Of(Wall, Molecules)),
            () => Expect(On("wall", Quantity.Force), forward.Of(Wall, Momentum)),
            () => Expect(On("wall", Quantity.Torque) with { About = Pivot }, forward.Of(Wall, Torque)),
            () => Expect(On("wall", Quantity.HeatTransfer), forward.Of(Wall, Heat, 1 / side)),
            () => Expect(On("inlet", Quantity.NetFlux), forward.Of(Inlet, Molecules, 1 / disc)),
            () => Expect(On("inlet", Quantity.Traction), forward.Of(Inlet, Momentum, 1 / disc)),
            () => Expect(On("inlet", Quantity.HeatTransfer), forward.Of(Inlet, Heat, 1 / disc)),
            () => Expect(On("outlet", Quantity.Force), forward.Of(Outlet, Momentum)),
            () => Expect(On("outlet", Quantity.HeatTransfer), forward.Of(Outlet, Heat, 1 / disc)));
    }

    [Theory, InlineData(0), InlineData(0.9), InlineData(3)]
    public void A_tube_has_Clausings_conductance_whatever_the_drop_in_density(double ratio)
    {
        var problem =
            Tube(Free, Boundary.Reservoir(Density, 300), Boundary.Diffuse(300), Boundary.Reservoir(ratio * Density, 300));
        double aperture = Math.PI * Radius * Radius * Math.Sqrt(Variance(300) / Math.Tau);
        problem.Expect(new("C", Quantity.Conductance) { From = "inlet", To = "outlet" }, 0.025, 0.514231 * aperture);
    }

    [Fact]
    public void A_gas_carries_heat_to_a_hot_plate_at_Knudsens_rate()
    {
        var problem = Plates(Free, Boundary.Reservoir(Density, 300), Boundary.Maxwell(900, 0.8));
        double heat = 0.8 * Density * Math.Sqrt(Variance(300) / Math.Tau) * 2 * Boltzmann * (300 - 900);
        problem.Expect(On("right", Quantity.HeatTransfer), 0.025, heat);
        problem.Expect(On("left", Quantity.HeatTransfer), 0.025, -heat);
    }

    [Fact]
    public void A_reservoir_fills_a_vacuum_with_its_fastest_molecules_first()
    {
        const double Time = 2e-5;
        var problem = Plates(Free, Boundary.Reservoir(Density, 300), Boundary.Vacuum);
        double variance = Variance(300);
        problem.Expect(At(Quantity.Density, Time, 0.005 * X), 0.025, Density * Above(0.005 / Time, variance));
        problem.Expect(On("right", Quantity.IncidentFlux, Time), 0.025, Density * variance * Gauss(0.01 / Time, variance));
    }

    /// <summary>Rayleigh's problem: the wall's molecules have reached a probe if they are faster than x / t.</summary>
    [Fact]
    public void A_wall_that_starts_to_slide_and_heat_drags_the_gas_along()
    {
        const double Time = 2e-5, Distance = 0.003, Slide = 200;
        var problem = Walled(Free, new Surface("wall", Shape.Plane(Origin, X), Boundary.Diffuse(600, Slide * Y))) with
        {
            Initial = [Part(Density, 300)],
        };
        double old = Density * Above(-Distance / Time, Variance(300));
        double sent = Density * Math.Sqrt(0.5) * Above(Distance / Time, Variance(600));
        double flux = Density * Math.Sqrt(Variance(300) / Math.Tau), push = Density * Boltzmann * 300 * (1 + Math.Sqrt(2)) / 2;
        problem.Expect(At(Quantity.Density, Time, Distance * X), 0.025, old + sent);
        problem.Expect(At(Quantity.Velocity, Time, Distance * X, "y"), 0.05, Slide * sent / (old + sent));
        problem.Expect(On("wall", Quantity.Traction, Time), 0.025, -push, -Mass * flux * Slide, 0);
    }
}
