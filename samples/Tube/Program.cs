using BranchingBoltzmann;

Vector3D inlet = new(0, 0, 0), outlet = new(0.02, 0, 0);
var problem = new Problem
{
    Gas = Gas.Argon,
    Surfaces =
    [
        new("inlet", Shape.Disc(inlet, normal: new(1, 0, 0), radius: 0.01), Boundary.Reservoir(density: 1e19, temperature: 300)),
        new("wall", Shape.Cylinder(inlet, outlet, radius: 0.01, GasSide.Inside), Boundary.Diffuse(temperature: 300)),
        new("outlet", Shape.Disc(outlet, normal: new(-1, 0, 0), radius: 0.01), Boundary.Vacuum),
    ],
    Measures = [new("tube", Quantity.Conductance) { From = "inlet", To = "outlet" }],
};

Result result = Solver.Solve(problem, new SolveOptions { Precision = 0.005 }).Results[0];
Console.WriteLine($"{result.Mean:F5} ± {result.StandardError:F5} {result.Unit}, {result.Verdict}");
