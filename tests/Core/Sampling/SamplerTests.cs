using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using MathNet.Numerics.Distributions;
using static BranchingBoltzmann.Tests.Sampling.Fit;

namespace BranchingBoltzmann.Tests.Sampling;

public class SamplerTests
{
    private static readonly Vector3D Normal = new Vector3D(1, -2, -2).Unit, Tangent = new Vector3D(2, 2, -1).Unit;

    [Fact]
    public void Uniform_numbers_fill_the_open_interval()
    {
        var sample = Sample(draws => draws.First);
        sample.AssertUniform(words => Laws.Uniform(words.A).Value);
        sample.AssertUniform(words => words.ChildId(0).Uniform.Value);
        sample.AssertUniform(words => (words.ChildId(0).Uniform - words.ChildId(1).Uniform + 1).Value % 1);
        Assert.Equal(Math.ScaleB(1, -33), Laws.Uniform(Scalar.Bits(0)).Value);
        Assert.Equal(1 - Math.ScaleB(1, -33), Laws.Uniform(Scalar.Bits(-1)).Value);
    }

    [Fact]
    public void Exponential_and_Rayleigh_draws_fit_their_laws()
    {
        var sample = Sample(draws => draws.First.A);
        sample.AssertUniform(word => Exponential.CDF(1, Laws.Exponential(Laws.Uniform(word)).Value));
        sample.AssertUniform(word => Rayleigh.CDF(1, Laws.Rayleigh(word).Value));
    }

    [Fact]
    public void Normals_are_normal_and_independent()
    {
        var sample = Sample(draws =>
        {
            Laws.Normal(draws.Second, out var three);
            Laws.Normal(draws, out var first, out var second);
            return new[] { three.Plain(), first.Plain(), second.Plain(), Math.Sqrt(0.5) * (first + second).Plain() };
        });
        for (int i = 0; i < 4; i++)
        {
            sample.AssertUniform(vectors => ChiSquared.CDF(3, vectors[i].Square));
            sample.AssertUniform(vectors => Phi(vectors[i].Dot(Normal)));
        }
    }

    [Theory, InlineData(1, 2), InlineData(6, 6.0 / 34)]
    public void The_threshold_law_is_isotropic_and_has_the_papers_density(double threshold, double scale)
    {
        var sample = Sample(draws => (Weight: new ThresholdLaw(threshold).Draw(draws.First, out var c).Value, Vector: c.Plain()));
        sample.AssertUniform(one => scale / (scale + one.Vector.Length - threshold));
        sample.AssertUniform(one => (1 + one.Vector.Unit.Dot(Normal)) / 2);
        sample.AssertUniform(one => (1 + one.Vector.Unit.Z) / 2);
        sample.AssertMean(1 - ChiSquared.CDF(3, threshold * threshold), one => one.Weight * Bell(one.Vector, 1));
    }

    /// <summary>The drifts take each branch: a narrowed and a widened Rayleigh law, and a Gaussian.</summary>
    [Theory, InlineData(-0.5), InlineData(0), InlineData(1), InlineData(2.2), InlineData(12)]
    public void The_arrival_law_integrates_a_Maxwellians_flux(double approach)
    {
        const double Variance = 1.5;
        var drift = 0.7 * Tangent - approach * Normal;
        var builder = new TableBuilder();
        var law = ArrivalLaw.Write(builder, [(Gas(drift, Variance), 2), (Gas(default, 0.6), 1)]);
        var table = new HostTable(builder.ToArray());
        var sample = Sample(draws =>
        {
            WallNoise<Scalar>.Draw(draws, Normal.Lanes(), out var noise);
            var counts = law.Draw(table, Normal.Lanes(), noise, out var c);
            return (Weight: (counts & (1 / law.DensityPerFlux(table, Normal.Lanes(), c))).Value, Velocity: c.Plain());
        });
        double ratio = approach / Math.Sqrt(Variance);
        double flux = approach * Phi(ratio) + Math.Sqrt(Variance / Math.Tau) * Math.Exp(-ratio * ratio / 2);
        sample.AssertMean(flux, one => one.Weight * Bell(one.Velocity - drift, Variance));
        sample.AssertMean(0.7 * flux, one => one.Weight * Bell(one.Velocity - drift, Variance) * one.Velocity.Dot(Tangent));
        sample.AssertMean(Math.Sqrt(0.6 / Math.Tau), one => one.Weight * Bell(one.Velocity, 0.6));
    }

    [Fact]
    public void A_mixture_of_roots_integrates_a_distribution_over_phase_space()
    {
        var builder = new TableBuilder();
        var mixture = RootMixture.Write(builder,
        [
            (PhaseGaussian.ByAxis(axis => new(0.3 * axis, 1.3, -0.2, 0.3, 1.5)), 3),
            (PhaseGaussian.ByAxis(axis => new(-0.5, 1 + axis, 0.4 * axis, -0.2, 1)), 1),
        ]);
        var table = new HostTable(builder.ToArray());
        var sample = Sample(draws =>
        {
            Vec3<Scalar> r = default, c = default;
            mixture.Draw(table, draws, ref r, ref c);
            double weight = Bell(r.Plain(), 1) * Bell(c.Plain(), 1) / mixture.Density(table, r, c).Value;
            return (Weight: weight, R: r.Plain(), C: c.Plain());
        });
        sample.AssertMean(1, one => one.Weight);
        sample.AssertMean(6, one => one.Weight * (one.R - one.C).Square);
    }

    /// <summary>
    /// Maxwell molecules with any α. On a Gaussian that is hotter along x, the loss is κ f; and the gain less the loss, weighted
    /// by c_x², is the stress's known rate of decay: 3α κ / ((α + 1)(α + 2)) times its excess.
    /// </summary>
    [Theory, InlineData(0, 1), InlineData(0.5, 1), InlineData(0, 2), InlineData(0.5, 2)]
    public void The_collider_samples_the_collision_integral(double carleman, double alpha)
    {
        var collide = Collisions(new(1, 1, alpha), carleman);
        var normals = new MathNet.Numerics.Distributions.Normal(new Random(1));
        static double F(Vector3D c) => Bell(c with { X = c.X / Math.Sqrt(2) }, 1) / Math.Sqrt(2);
        var sample = Sample(draws =>
        {
            Vector3D c = new(Math.Sqrt(2) * normals.Sample(), normals.Sample(), normals.Sample());
            var one = collide(c, draws);
            Vector3D first = one.First.Plain(), second = one.Second.Plain(), partner = one.Partner.Plain();
            Assert.InRange((first + second - c - partner).Length, 0, 1e-9);
            Assert.Equal(c.Square + partner.Square, first.Square + second.Square, 1e-9);
            return (Rate: one.Weight.Value * F(partner),
                Change: (first.X * first.X + second.X * second.X - c.X * c.X - partner.X * partner.X) / 2);
        });
        sample.AssertMean(1, one => one.Rate);
        sample.AssertMean(1 - 3 * alpha / ((alpha + 1) * (alpha + 2)) * (2.0 / 3), one => one.Rate * (1 + one.Change));
    }

    [Theory, InlineData(0), InlineData(0.5)]
    public void The_collider_gives_a_hard_spheres_collision_frequency(double carleman)
    {
        const double Speed = 2;
        var collide = Collisions(new(1, 0.5, 1), carleman);
        double meanRelativeSpeed =
            (Speed + 1 / Speed) * (2 * Phi(Speed) - 1) + Math.Sqrt(2 / Math.PI) * Math.Exp(-Speed * Speed / 2);
        Sample(draws => collide(Speed * Normal, draws))
            .AssertMean(meanRelativeSpeed, one => one.Weight.Value * Bell(one.Partner.Plain(), 1));
    }

    /// <summary>A Maxwellian with no drift across a wall leaves Cercignani and Lampis's kernel as a Gaussian again.</summary>
    [Theory, InlineData(1, 0, 0, 1), InlineData(0.3, 0, 0, 1), InlineData(1, 0.6, 0.7, 1), InlineData(0.3, 0.9, 0.4, 0.7)]
    public void The_reflector_gives_what_leaves_a_wall(
        double ownShare, double normalMemory, double tangentMemory, double scatters)
    {
        const double Wall = 0.8, Arriving = 1.1, Keeps = 0.9;
        Vector3D slide = -0.4 * Tangent, drift = 0.3 * Tangent, leaving = 1.2 * Normal + new Vector3D(0.2, 0.4, -0.3);
        var builder = new TableBuilder();
        new WallConstants(0, Keeps, scatters, Wall, normalMemory, tangentMemory, slide).Write(builder);
        var arrivals = ArrivalLaw.Write(builder, [(Gas(drift, Arriving), 1)]);
        var table = new HostTable(builder.ToArray());
        WallLaw<Scalar>.Read(table, 0, out var wall);
        var reflector = new Reflector<Scalar, HostTable>(table, arrivals, ownShare);

        static double Blend(double memory) => Wall + memory * memory * (Arriving - Wall);
        double across = leaving.Dot(Normal);
        double alongSquare = (leaving - across * Normal - slide - tangentMemory * (drift - slide)).Square;
        double scattered = Math.Sqrt(Arriving / Math.Tau) / (Math.Tau * Blend(normalMemory) * Blend(tangentMemory))
            * Math.Exp(-across * across / (2 * Blend(normalMemory)) - alongSquare / (2 * Blend(tangentMemory)));
        Sample(draws =>
            reflector.Reflect(wall, Normal.Lanes(), leaving.Lanes(), draws, out var c).Value * Bell(c.Plain() - drift, Arriving))
            .AssertMean(Keeps * (scatters * scattered + (1 - scatters) * Bell(leaving - drift, Arriving)), score => score);
    }

    private static double Phi(double x) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, x);

    private static Part Gas(Vector3D drift, double variance) => new(1, drift, Vector3D.All(variance));

    private static Func<Vector3D, Draws<Scalar>, Collision<Scalar>> Collisions(CrossSection crossSection, double carleman)
    {
        var builder = new TableBuilder();
        Part drifting = Gas(0.5 * Tangent, 2), stretched = new(1, default, new(2.5, 1, 1.2));
        var envelope = Envelope.Write(builder, [new(drifting, 2, 1, 0, false), new(stretched, 1, 2, 0, false)], default);
        var collider = new Collider<Scalar, HostTable>(new(builder.ToArray()), envelope, crossSection, carleman);
        return (velocity, draws) =>
        {
            Phase<Scalar>.Create(default, velocity.Lanes(), 0, out var phase);
            collider.Collide(phase, draws, out var collision);
            return collision;
        };
    }
}
