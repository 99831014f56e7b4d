using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>
/// Samples the collision integral of any gas. Some events draw the partner and a direction. That misses the gain far from every
/// source, so a share <paramref name="carleman"/> draws the two incoming velocities instead (Carleman's form). Every event is
/// weighted by the density of both ways together.
/// </summary>
internal readonly struct Collider<T, TTable>(TTable table, Envelope envelope, CrossSection crossSection, double carleman)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
{
    [MethodImpl(Hot.Stage)]
    public void Collide(in Phase<T> phase, in Draws<T> draws, out Collision<T> collision)
    {
        envelope.Motion.Over(phase.Time, out var age);
        Laws.Normal(draws, out var firstNormal, out var secondNormal);
        T choice = Laws.Uniform(draws.Second.C), drawsIncoming = choice < carleman;
        T pick = T.Select(drawsIncoming, choice, choice - carleman) / T.Select(drawsIncoming, carleman, 1 - carleman);

        Draw(phase, age, pick, drawsIncoming, firstNormal, out collision.Partner);
        collision.First = collision.Second = collision.Partner;
        collision.Weight = 0;
        collision.Scatter(phase.Velocity, 1 / T.Sqrt(secondNormal.Square) * secondNormal);
        if (carleman > 0)
        {
            Draw(phase, age, Laws.Uniform(draws.Second.D), drawsIncoming, secondNormal, out var other);
            TakeAsIncoming(phase.Velocity, other, drawsIncoming, ref collision);
        }
        Weigh(phase, age, ref collision);
    }

    /// <summary>The density of a Gaussian over its peak.</summary>
    [MethodImpl(Hot.Stage)]
    private static T Bell(in LocalGaussian<T> local, in Vec3<T> velocity)
    {
        var peculiar = velocity - local.Mean;
        return Elementary.Exp(-0.5 * (peculiar * peculiar).Dot(local.Precision));
    }

    /// <summary>The integral of <see cref="Bell"/> at velocity + s·along over s, divided by √2π.</summary>
    [MethodImpl(Hot.Stage)]
    private static T Projected(in LocalGaussian<T> local, in Vec3<T> velocity, in Vec3<T> along)
    {
        var peculiar = velocity - local.Mean;
        var pull = peculiar * local.Precision;
        T width = T.Sqrt(1 / (along * along).Dot(local.Precision)), slope = pull.Dot(along) * width;
        return width * Elementary.Exp(0.5 * (slope * slope - pull.Dot(peculiar)));
    }

    /// <summary>With a = c₃ − c and b = c₄ − c, every collision has a·b = 0. So c₄ is projected onto that plane.</summary>
    [MethodImpl(Hot.Stage)]
    private static void TakeAsIncoming(in Vec3<T> velocity, in Vec3<T> other, in T mask, ref Collision<T> collision)
    {
        var a = collision.Partner - velocity;
        var second = other.Plus(-a.Dot(other - velocity) / a.Square, a);
        collision.First = Vec3<T>.Select(mask, collision.Partner, collision.First);
        collision.Second = Vec3<T>.Select(mask, second, collision.Second);
        collision.Partner = Vec3<T>.Select(mask, second + a, collision.Partner);
    }

    [MethodImpl(Hot.Stage)]
    private void Draw(in Phase<T> phase, in Swing<T> age, in T pick, in T incoming, in Vec3<T> normal, out Vec3<T> velocity)
    {
        Vec3<T> mean = default, precision = default;
        T below = 0;
        for (int part = envelope.Start; part < envelope.End; part += Envelope.Size)
        {
            envelope.Local(table, part, age, phase.Position, out var local);
            T taken = pick >= below;
            mean = Vec3<T>.Select(taken, local.Mean, mean);
            precision = Vec3<T>.Select(taken, local.Precision, precision);
            below += T.Select(incoming, table[part + Envelope.IncomingShare], table[part + Envelope.PartnerShare]);
        }
        velocity =
            mean + new Vec3<T>(normal.X / T.Sqrt(precision.X), normal.Y / T.Sqrt(precision.Y), normal.Z / T.Sqrt(precision.Z));
    }

    [MethodImpl(Hot.Stage)]
    private void Weigh(in Phase<T> phase, in Swing<T> age, ref Collision<T> collision)
    {
        Vec3<T> a = collision.First - phase.Velocity, b = collision.Second - phase.Velocity;
        T aSquare = a.Square, bSquare = b.Square, square = aSquare + bSquare;
        Densities(phase, age, collision, a, b, out T partner, out T incoming);

        // The density of an event, per unit of partner velocity and of the share of directions.
        T density = (1 - carleman) * partner + carleman * (Math.PI / 2) * T.Sqrt(square) * incoming;
        collision.Weight = crossSection.Rate(square) * crossSection.Anisotropy(aSquare / square) / density;
    }

    [MethodImpl(Hot.Stage)]
    private void Densities(
        in Phase<T> phase, in Swing<T> age, in Collision<T> collision, in Vec3<T> a, in Vec3<T> b, out T partner, out T incoming)
    {
        T first = 0, second = 0, firstOnPlane = 0, secondOnPlane = 0;
        partner = 0;
        for (int part = envelope.Start; part < envelope.End; part += Envelope.Size)
        {
            envelope.Local(table, part, age, phase.Position, out var local);
            T peak = Laws.GaussPeak * T.Sqrt(local.Precision.X * local.Precision.Y * local.Precision.Z);
            partner += table[part + Envelope.PartnerShare] * peak * Bell(local, collision.Partner);
            if (carleman == 0 || table[part + Envelope.IncomingShare] == 0) continue;

            peak *= table[part + Envelope.IncomingShare];
            first += peak * Bell(local, collision.First);
            second += peak * Bell(local, collision.Second);
            secondOnPlane += peak * Projected(local, collision.Second, a);
            firstOnPlane += peak * Projected(local, collision.First, b);
        }
        incoming = 2.5066282746310002 * (first * a.Square * secondOnPlane + second * b.Square * firstOnPlane);
    }
}
