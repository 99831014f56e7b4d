using BranchingBoltzmann.Statistics;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>Gas that is far from every Maxwellian that a problem names. No statistic notices if it is never sampled.</summary>
public class CoverTests
{
    private const double Density = 1e19;

    [Theory, InlineData(0, 500), InlineData(0, 2000), InlineData(0.5, 2000)]
    public void A_mirrored_stream_comes_back(double accommodation, double speed)
    {
        var wall = accommodation > 0 ? Boundary.Maxwell(300, accommodation) : Boundary.Specular();
        var problem = Plates(Free, Boundary.Reservoir(Density, 300, speed * X), wall);
        double variance = Variance(300), forward = Density * Above(-speed, variance);
        double flux = speed * forward + Density * variance * Gauss(speed, variance);
        double scattered = flux * Math.Sqrt(Math.Tau / variance) / 2;
        problem.Expect(On("left", Quantity.IncidentFlux), 0.05, flux);
        problem.Expect(At(Quantity.Density, null, 0.005 * X), 0.05, (2 - accommodation) * forward + accommodation * scattered);
    }

    [Fact]
    public void A_stream_piles_up_at_a_mirror_as_it_does_against_its_image()
    {
        var stream = Part(1e20, 300, -300 * X);
        var density = At(Quantity.Density, 1e-5, 0.002 * X);
        var opposed = Open(
            HardSpheres,
            stream with { Region = Slab(0, double.PositiveInfinity) },
            stream with { Region = Slab(double.NegativeInfinity, 0), Velocity = 300 * X });
        var image = opposed.Solve(density, new() { Precision = 0.004 })[0];
        var mirrored =
            Walled(HardSpheres, new Surface("mirror", Shape.Plane(Origin, X), Boundary.Specular())) with { Initial = [stream] };
        mirrored.Expect(density, 0.035, new SolveOptions { Generations = SolveOptions.UnlimitedGenerations },
            new Estimate(image.Mean, image.StandardError));
    }

    [Fact]
    public void A_wall_that_slides_fast_sends_gas_back_at_part_of_its_speed() =>
        Plates(Free, Boundary.Reservoir(Density, 300), Boundary.Cll(300, 0.5, 0.5, 4000 * Y))
            .Expect(At(Quantity.Density, null, 0.005 * X), 0.1, Density);

    [Fact]
    public void A_thin_fast_beam_keeps_its_momentum_as_it_scatters()
    {
        var problem = Open(HardSpheres, Part(1e20, 30), Part(1e17, 300, 8000 * X));
        problem.Expect(At(Quantity.Velocity, 1e-6, null, "x"), 0.1, 8000 / 1001.0);
    }

    [Fact]
    public void A_pinhole_that_feeds_much_of_the_gas_is_found_before_a_result_is_trusted()
    {
        // The hole fills 1e-4 of the probe's sky, and doubles its density. The warm plate gives the scores a variance.
        const double Radius = 0.002, Distance = 0.1, Behind = 1e4 * Density;
        var problem = Walled(
            Free,
            new("room", Shape.Box(new(0, -0.1, -0.1), new(0.2, 0.1, 0.1), GasSide.Inside), Boundary.Reservoir(Density, 300)),
            new("plate", Shape.Disc(0.2 * X, -1 * X, 0.05), Boundary.Reservoir(Density, 400)),
            new("hole", Shape.Disc(Origin, X, Radius), Boundary.Reservoir(Behind, 300)));
        var density = At(Quantity.Density, null, Distance * X);
        Assert.NotEqual(Verdict.Trusted, problem.Solve(density, new() { Realizations = 2000 })[0].Verdict);
        problem.Expect(density, 0.1, Density + (Behind - Density) * (1 - Distance / double.Hypot(Distance, Radius)) / 2);
    }

    [Fact]
    public void Equal_reservoirs_that_fill_a_vacuum_are_no_equilibrium()
    {
        const double Time = 4e-6;
        var reservoir = Boundary.Reservoir(Density, 300);
        var result =
            Plates(Free, reservoir, reservoir).Solve(At(Quantity.Density, Time, 0.005 * X), new() { Realizations = 20_000 })[0];

        // Only one molecule in a million is fast enough, so it is enough not to vouch for a wrong number.
        double error = Math.Abs(result.Mean - 2 * Density * Above(0.005 / Time, Variance(300)));
        Assert.True(result.Verdict != Verdict.Trusted || error < 4 * result.StandardError, $"{result.Mean} is trusted.");
    }

    [Fact]
    public void Collisions_too_rare_to_be_met_are_not_taken_for_none()
    {
        // The Maxwell gas's stress deviator decays as exp(−nκt/2): here by 1e-8 of itself.
        var problem = Open(Gas.Maxwell(6.63e-26, 2e-16), Part(1e20, 300, 400 * X), Part(1e20, 300, -400 * X));
        var stress = new Measure("stress", Quantity.Stress) { Times = [5e-13], Components = ["xx"] };
        var plain = problem.Solve(stress, new() { Estimator = EstimatorKind.Paper, Realizations = 20_000 })[0];
        Assert.Equal(Verdict.Inconclusive, plain.Verdict);
        Assert.Contains("collisions are so rare", plain.Reason);

        double drift = 2e20 * 6.63e-26 * 400 * 400, start = 2e20 * PhysicalConstants.Boltzmann * 300 + drift;
        var found = problem.Solve(stress, new() { Realizations = 20_000 })[0];
        double change = 2.0 / 3 * drift * 1e-8;
        new Allowance(0.15) { Of = change }.Hold(found, start - change);
    }

    [Fact]
    public void A_reference_that_is_the_very_answer_is_not_used()
    {
        double flux = Density * Math.Sqrt(Variance(300) / Math.Tau), heat = 2 * PhysicalConstants.Boltzmann * (300 - 500) * flux;
        var problem = Plates(Free, Boundary.Reservoir(Density, 300), Boundary.Diffuse(500));
        var found = problem.Solve(On("right", Quantity.HeatTransfer), new() { Realizations = 200_000 })[0];
        new Allowance(0.015).Hold(found, heat);
    }
}
