using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// The second pass of collisions: does the listed groups' trials, each of which is a collision with the chance gσ / majorant. A
/// round is one trial of every group that has any left, so no two lanes ever share a particle.
/// </summary>
/// <param name="gas">The table of the cross-sections.</param>
/// <param name="pairs">Their place in it.</param>
/// <param name="frame">The coordinates that matter.</param>
/// <param name="candidates">A particle's partner is the nearest of so many.</param>
internal readonly struct Collide(SharedTable gas, PairTable pairs, CellFrame frame, int candidates) : IKernel<CollisionState>
{
    /// <summary>More would cost more than the wider cells save.</summary>
    public const int MostCandidates = 4;

    public static int Grain => 128;

    [MethodImpl(Hot.Stage)]
    public void Run<T, TMemory>(TMemory memory, in CollisionState state, int first, int end)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        end = Math.Min(end, (int)memory.At(state.Step.Counters, Counter.Groups));
        for (int group = first; group < end; group++)
        {
            memory.At(state.Active, group) = group;
            memory.At(state.Item, group) = memory.At(state.Groups, group).Start + memory.At(state.Groups, group).Number;
        }

        int collisions = 0;
        double largest = 0;
        for (long round = 0; end > first; round++)
        {
            for (int i = first; i < end; i += T.Width) Choose<T, TMemory>(memory, state, i, round);
            Pair(memory, state, first, end);
            StepState.Pad<T, TMemory>(memory, state.One, first, end);
            StepState.Pad<T, TMemory>(memory, state.Other, first, end);
            for (int i = first; i < end; i += T.Width) Try<T, TMemory>(memory, state, i);

            int hits = Decide(memory, state, first, ref end, round, ref largest);
            StepState.Pad<T, TMemory>(memory, state.One, first, hits);
            StepState.Pad<T, TMemory>(memory, state.Other, first, hits);
            for (int i = first; i < hits; i += T.Width) Scatter<T, TMemory>(memory, state, i, Math.Min(T.Width, hits - i), round);
            collisions += hits - first;
        }
        state.Step.Tally(memory, Counter.Collisions, collisions);
        memory.Raise(state.Step.Counters, Counter.LargestRate, BitConverter.DoubleToInt64Bits(largest));
    }

    /// <summary>Keeps the pairs that collide and the groups that have trials left, and returns the end of the former.</summary>
    [MethodImpl(Hot.Stage)]
    private static int Decide<TMemory>(
        TMemory memory, in CollisionState state, int first, ref int end, long round, ref double largest)
        where TMemory : struct, IMemory<TMemory>
    {
        int hits = first, active = first;
        for (int i = first, last = end; i < last; i++)
        {
            int number = memory.At(state.Active, i);
            ref readonly var group = ref memory.At(state.Groups, number);
            double rate = memory.At(state.Rate, i);
            long pattern = BitConverter.DoubleToInt64Bits(rate);
            if (pattern > memory.At(state.Largest, group.Room)) memory.Raise(state.Largest, group.Room, pattern);
            largest = rate > largest ? rate : largest;

            // With no branch, since no one can guess which trials collide.
            memory.At(state.One, hits) = memory.At(state.One, i);
            memory.At(state.Other, hits) = memory.At(state.Other, i);
            hits += memory.At(state.Bar, i) < rate ? 1 : 0;
            memory.At(state.Active, active) = number;
            memory.At(state.Item, active) = memory.At(state.Item, i);
            active += group.Trials > round + 1 ? 1 : 0;
        }
        end = active;
        return hits;
    }

    /// <summary>Draws each lane's words: those of its two places in the order, and the bar that its gσ must exceed.</summary>
    [MethodImpl(Hot.Stage)]
    private static void Choose<T, TMemory>(TMemory memory, in CollisionState state, int first, long round)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        state.Step.Draw(memory.LoadBits<T>(state.Item, first) | T.Bits(round << 32), Purpose.Trial, out Words<T> words);
        memory.Store(state.Rate, first, T.ShiftLeft(words.A, 32) | (words.B & T.Bits(0xFFFFFFFFL)));
        memory.Store(state.Bar, first, Laws.Uniform(words.C));
    }

    /// <summary>
    /// Turns the words into two particles. The second is the nearest of some that follow each other in the group, and if it can
    /// be, not the first one's last partner. A trial of two clones, which stand for one particle, is called off.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void Pair<TMemory>(TMemory memory, in CollisionState state, int first, int end)
        where TMemory : struct, IMemory<TMemory>
    {
        var (order, spots, kins) = (state.Step.Particles.Order, state.Step.Particles.Spot, state.Step.Particles.Kin);
        for (int i = first; i < end; i++)
        {
            ref readonly var group = ref memory.At(state.Groups, memory.At(state.Active, i));
            long words = BitConverter.DoubleToInt64Bits(memory.At(state.Rate, i));
            int size = group.Size, own = (int)((words >>> 32) * size >> 32);
            int member = Group.Wrapped(own + 1 + (int)((words & 0xFFFFFFFFL) * (size - 1) >> 32), size);
            int one = memory.At(order, group.Place(own)), other = memory.At(order, group.Place(member));
            memory.At(state.Bar, i) *= group.Bound;
            if (kins.Exists)
            {
                int kin = memory.At(kins, one), otherKin = memory.At(kins, other);
                if ((kin < 0) & (kin == otherKin)) memory.At(state.Bar, i) = double.MaxValue;
                int barred = kin == 0 ? int.MinValue : kin;
                if (candidates > 1)
                {
                    int spot = memory.At(spots, one);
                    long best = Rank(spot, memory.At(spots, other), barred == otherKin, other);
                    for (int left = candidates - 1; left > 0; left--)
                    {
                        other = memory.At(order, group.Place(member = Next(member, own, size)));
                        long gain = Rank(spot, memory.At(spots, other), barred == memory.At(kins, other), other) - best;
                        best += gain & gain >> 63;
                    }
                    other = (int)best;
                }
                else if (barred == otherKin)
                {
                    other = memory.At(order, group.Place(Next(member, own, size)));
                }
            }
            memory.At(state.One, i) = one;
            memory.At(state.Other, i) = other;
        }
    }

    /// <summary>The member after one, round the group and past the first of the pair.</summary>
    [MethodImpl(Hot.Inline)]
    private static int Next(int member, int own, int size) =>
        Group.Wrapped(member + 1, size) is var next && next == own ? Group.Wrapped(next + 1, size) : next;

    /// <summary>A candidate's number, below its squared distance. One that is barred is further than any.</summary>
    [MethodImpl(Hot.Inline)]
    private static long Rank(int spot, int there, bool isBarred, int particle)
    {
        const int Mask = (1 << Locate.SpotBits) - 1;
        int x = (there & Mask) - (spot & Mask), y = (there >> Locate.SpotBits & Mask) - (spot >> Locate.SpotBits & Mask);
        int z = (there >> 2 * Locate.SpotBits) - (spot >> 2 * Locate.SpotBits);
        return ((long)(x * x + y * y + z * z + ((isBarred ? 1 : 0) << 24)) << 32) + particle;
    }

    [MethodImpl(Hot.Stage)]
    private void Try<T, TMemory>(TMemory memory, in CollisionState state, int first)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        ref readonly var particles = ref state.Step.Particles;
        particles.Velocity.Gather<T, TMemory>(memory, state.One, first, out var own);
        particles.Velocity.Gather<T, TMemory>(memory, state.Other, first, out var partner);
        if (frame.IsAxial) Align(memory, state, first, ref partner, out _, out _);
        T species = 0, partnerSpecies = 0;
        if (pairs.Species.Count > 1)
        {
            species = Inner<T>.OfPacked(memory.Gather<T>(particles.Inner, state.One, first)).Species;
            partnerSpecies = Inner<T>.OfPacked(memory.Gather<T>(particles.Inner, state.Other, first)).Species;
        }
        memory.Store(state.Rate, first, pairs.Rate(memory.Open(gas), species, partnerSpecies, (own - partner).Square));
    }

    [MethodImpl(Hot.Stage)]
    private void Scatter<T, TMemory>(TMemory memory, in CollisionState state, int first, int lanes, long round)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        ref readonly var particles = ref state.Step.Particles;
        T item = memory.LoadBits<T>(state.One, first) | T.Bits(round << 32), cosine = 1, sine = 0;
        state.Step.Draw(item, Purpose.Collision, out Words<T> words);
        Draws<T> exchange = default;
        if (pairs.Species.Rotates != 0) state.Step.Draw(item, Purpose.Collision + 1, out exchange);

        Fetch<T, TMemory>(memory, particles, state.One, first, out var own);
        Fetch<T, TMemory>(memory, particles, state.Other, first, out var partner);
        if (frame.IsAxial) Align(memory, state, first, ref partner.Velocity, out cosine, out sine);
        pairs.Collide(memory.Open(gas), ref own, ref partner, Laws.Uniform(words.A), Laws.Uniform(words.B), exchange);
        if (frame.IsAxial) frame.Turn(ref partner.Velocity, cosine, -sine);

        for (int lane = 0; lane < lanes; lane++)
        {
            int one = memory.At(state.One, first + lane), other = memory.At(state.Other, first + lane);
            Keep(memory, particles, one, own, lane);
            Keep(memory, particles, other, partner, lane);
            if (particles.Kin.Exists)
            {
                memory.At(particles.Kin, one) = memory.At(particles.Kin, other) =
                    1 + (int)(StepState.Word(memory, words.C, lane) >> 2);
            }
            if (!particles.Lineage.Exists) continue;
            int lineage = Lineage.After(memory.At(particles.Lineage, one), memory.At(particles.Lineage, other));
            memory.At(particles.Lineage, one) = memory.At(particles.Lineage, other) = lineage;
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Fetch<T, TMemory>(
        TMemory memory, in ParticleColumns particles, Column<int> list, int first, out Molecule<T> molecule)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        particles.Velocity.Gather(memory, list, first, out molecule.Velocity);
        molecule.Inner = pairs.Species.IsPlain ? default : Inner<T>.OfPacked(memory.Gather<T>(particles.Inner, list, first));
    }

    [MethodImpl(Hot.Inline)]
    private void Keep<T, TMemory>(TMemory memory, in ParticleColumns particles, int particle, in Molecule<T> molecule, int lane)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        particles.Velocity.Set(memory, particle, molecule.Velocity, lane);
        memory.At(particles.Slack, particle) = 0;
        if (pairs.Species.Rotates != 0) memory.At(particles.Inner, particle) = memory.Lane(molecule.Inner.Packed, lane);
    }

    /// <summary>
    /// A ring's particles lie all round the axis. The second of a pair is turned about it, to where the first is.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void Align<T, TMemory>(
        TMemory memory, in CollisionState state, int first, ref Vec3<T> velocity, out T cosine, out T sine)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        state.Step.Particles.Position.Gather<T, TMemory>(memory, state.One, first, out var to);
        state.Step.Particles.Position.Gather<T, TMemory>(memory, state.Other, first, out var from);
        frame.Angle(from, to, out cosine, out sine);
        frame.Turn(ref velocity, cosine, sine);
    }
}
