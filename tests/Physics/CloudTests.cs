using BranchingBoltzmann.Paper;
using BranchingBoltzmann.Statistics;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

public class CloudTests
{
    private const double Density = 1e20, Width = 0.005, Time = 2e-5;

    private static readonly double Thermal = Variance(300);
    private static readonly InitialPart Puff = Part(Density, 300) with { Cloud = new(Origin, Vector3D.All(Width)) };

    /// <summary>A round Gaussian cloud stays Maxwellian as it expands, so collisions change nothing.</summary>
    [Theory, InlineData("none"), InlineData("hard-sphere")]
    public void An_expanding_cloud_follows_its_closed_form(string model)
    {
        var problem = Open(GasNamed(model), Puff);
        double spread = Width * Width + Thermal * Time * Time, cooling = Width * Width / spread;
        Vector3D probe = new(0.006, -0.003, 0), flow = Thermal * Time / spread * probe;
        problem.Expect(
            At(Quantity.Density, Time, probe), 0.015, Density * Math.Pow(cooling, 1.5) * Math.Exp(-probe.Square / (2 * spread)));
        problem.Expect(At(Quantity.Velocity, Time, probe), 0.025, flow.X, flow.Y, 0);
        problem.Expect(At(Quantity.Temperature, Time, probe), 0.025, 300 * cooling);
        problem.Expect(At(Quantity.Fraction, Time) with { RadiusAbove = [0.04] }, 0.05, Beyond(0.04 * 0.04 / spread));
        problem.Expect(At(Quantity.Fraction, Time) with { SpeedAbove = [1200] }, 0.05, Beyond(1200 * 1200 / Thermal));
        problem.Expect(
            At(Quantity.Fraction, Time, Origin) with { SpeedAbove = [400] }, 0.05, Beyond(400 * 400 / (cooling * Thermal)));
    }

    [Fact]
    public void A_cloud_swings_and_falls_in_a_trap_with_three_frequencies()
    {
        Vector3D centre = new(0.002, -0.001, 0.001), widths = new(0.005, 0.003, 0.008), drift = new(50, 100, -80);
        Vector3D temperatures = new(300, 150, 500), hertz = new(9000, 20_000, 0), gravity = new(3e6, 0, -1e7);
        Vector3D probe = new(0.003, 0.001, 0);
        var part = Part(Density, 1, drift) with { Temperature = temperatures, Cloud = new(centre, widths) };
        var problem = Open(Free, part) with { TrapFrequency = hertz, Acceleration = gravity };

        // Position and velocity along an axis stay jointly normal.
        (double Profile, double Flow, double Variance) Axis(int i)
        {
            double omega = Math.Max(Math.Tau * hertz[i], 1), cos = Math.Cos(omega * Time), sin = Math.Sin(omega * Time) / omega;
            double fall = 2 * Math.Pow(Math.Sin(omega * Time / 2) / omega, 2), xx = widths[i] * widths[i];
            double vv = Variance(temperatures[i]);
            double offset = probe[i] - (cos * centre[i] + sin * drift[i] + fall * gravity[i]);
            double spread = cos * cos * xx + sin * sin * vv, covariance = cos * sin * (vv - omega * omega * xx);
            double flow = cos * drift[i] + sin * (gravity[i] - omega * omega * centre[i]) + covariance / spread * offset;
            return (Gauss(offset, spread) / Gauss(0, xx), flow, xx * vv / spread);
        }

        var (x, y, z) = (Axis(0), Axis(1), Axis(2));
        double density = Density * x.Profile * y.Profile * z.Profile, rho = Mass * density;
        problem.Expect(At(Quantity.Density, Time, probe), 0.015, density);
        problem.Expect(At(Quantity.Velocity, Time, probe), 0.025, x.Flow, y.Flow, z.Flow);
        problem.Expect(At(Quantity.Stress, Time, probe), 0.025, rho * x.Variance, rho * y.Variance, rho * z.Variance, 0, 0, 0);
    }

    [Fact]
    public void A_sagging_cloud_counts_its_energy_from_the_origin()
    {
        const double Gravity = 1e7;
        double omega = Math.Sqrt(Thermal) / Width, sag = Gravity / (omega * omega), floor = -Mass * Gravity * sag / 2;
        var problem = Open(HardSpheres, Puff with { Cloud = new(-sag * Z, Vector3D.All(Width)) }) with
        {
            TrapFrequency = Vector3D.All(omega / Math.Tau),
            Acceleration = -Gravity * Z,
        };
        problem.Expect(
            At(Quantity.Fraction, Time) with { EnergyAbove = [floor + 12 * Boltzmann * 300] }, 0.05, Beyond(24, dimensions: 6));
    }

    [Fact]
    public void A_box_of_gas_spreads_and_falls()
    {
        Vector3D half = new(0.005, 0.01, 0.004), gravity = -1e7 * Z, probe = new(0.008, 0.002, -0.005);
        var problem = Open(Free, Part(Density, 300) with { Region = new(-1 * half, half) }) with { Acceleration = gravity };
        var from = probe - Time * Time / 2 * gravity;
        double Share(int i) => Above(from[i] - half[i], Thermal * Time * Time) - Above(from[i] + half[i], Thermal * Time * Time);
        problem.Expect(At(Quantity.Density, Time, probe), 0.025, Density * Share(0) * Share(1) * Share(2));

        var resting = problem with { Acceleration = default };
        double ball = 4 * Math.PI / 3 * Math.Pow(half.Z, 3), box = 8 * half.X * half.Y * half.Z;
        resting.Expect(At(Quantity.Fraction, 0) with { RadiusAbove = [half.Z] }, 0.025, 1 - ball / box);
        resting.Expect(At(Quantity.Fraction, Time) with { SpeedAbove = [1000] }, 0.05, Beyond(1000 * 1000 / Thermal));
    }

    [Theory, InlineData(-0.004), InlineData(0.008)]
    public void A_shock_tube_without_collisions_follows_its_closed_form(double x)
    {
        var problem = Open(
            Free,
            Part(Density, 300) with { Region = Slab(double.NegativeInfinity, 0) },
            Part(Density / 8, 240) with { Region = Slab(0, double.PositiveInfinity) });
        double cut = x / Time, cold = Variance(240), left = Density * Above(cut, Thermal);
        double right = Density / 8 * Above(-cut, cold);
        double flux = Density * (Thermal * Gauss(cut, Thermal) - cold * Gauss(cut, cold) / 8), flow = flux / (left + right);
        double energy = 3 * (left * Thermal + right * cold) + cut * flux - flow * flux;
        problem.Expect(At(Quantity.Density, Time, x * X), 0.015, left + right);
        problem.Expect(At(Quantity.Velocity, Time, x * X), 0.05, flow, 0, 0);
        problem.Expect(At(Quantity.Pressure, Time, x * X), 0.025, Mass * energy / 3);
    }

    /// <summary>Collisions of two clouds in flight neither make nor lose molecules.</summary>
    [Fact]
    public void Colliding_clouds_keep_their_molecules() => Open(
        HardSpheres,
        Puff with { Velocity = 300 * X, Cloud = new(-0.004 * X, Vector3D.All(Width)) },
        Puff with { Velocity = -200 * X, Density = Density / 2, Cloud = new(0.004 * X, new(0.003, 0.005, 0.006)) })
        .Expect(At(Quantity.Fraction, Time) with { SpeedAbove = [1] }, 0.025, 1);

    [Theory, InlineData(EstimatorKind.Paper), InlineData(EstimatorKind.Guided)]
    public void The_papers_trap_as_a_problem_agrees_with_Algorithms_5_and_6(EstimatorKind estimator)
    {
        // The paper's units are the cloud's width and the thermal speed, with one molecule in all and κ = 3.
        const double Age = 3;
        double speed = Math.Sqrt(Thermal), omega = speed / Width, unit = 3 * omega / Kappa;
        var problem = Open(MaxwellGas, Puff with { Density = unit * Math.Pow(Math.Tau, -1.5), Bkw = true }) with
        {
            TrapFrequency = Vector3D.All(omega / Math.Tau),
        };
        var trap = new TrapCase(Epsilon: 0);
        var paper = Solver.Run(
            [PaperCases.Trap(trap, 0.5 * X, 0.3 * Y, Age), PaperCases.TrapTail(trap, 3, Age / 2)],
            new() { Estimator = EstimatorKind.Paper, Precision = 0.003, Backend = BackendKind.Cpu }, new(), default).Results;
        static Estimate Scaled(Result result, double scale) => new(scale * result.Mean, scale * result.StandardError);

        var options = new SolveOptions { Estimator = estimator };
        var f = At(Quantity.F, Age / omega, 0.5 * Width * X) with { Velocities = [0.3 * speed * Y] };
        problem.Expect(f, 0.025, options, Scaled(paper[0], unit / Math.Pow(speed, 3)));
        problem.Expect(
            At(Quantity.Fraction, Age / 2 / omega) with { RadiusAbove = [3 * Width] }, 0.025, options, Scaled(paper[1], 1));
    }

    [Fact]
    public void A_users_own_cloud_is_measured_as_itself_and_not_as_its_cover()
    {
        var cover = Part(0.8 * Density, 360) with { Cloud = new(Origin, Vector3D.All(1.2 * Width)) };
        var problem = Open(HardSpheres, cover).WithInitialDistribution(default(OwnPuff));
        double spread = Width * Width + Thermal * Time * Time;
        problem.Expect(At(Quantity.Density, Time, Origin), 0.025, Density * Math.Pow(Width * Width / spread, 1.5));
        problem.Expect(At(Quantity.Fraction, Time) with { RadiusAbove = [0.02] }, 0.05, Beyond(0.02 * 0.02 / spread));
    }

    private readonly struct OwnPuff : IInitialDistribution
    {
        double IInitialDistribution.Density(Vector3D position, Vector3D velocity) =>
            Density * Math.Exp(-position.Square / (2 * Width * Width)) * Maxwellian(velocity, 300);
    }
}
