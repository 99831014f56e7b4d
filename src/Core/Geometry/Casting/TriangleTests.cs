using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Geometry.SceneLayout;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace BranchingBoltzmann.Geometry;

/// <summary>A CPU's test of rays against the triangles that a <see cref="VectorWalk{T}"/> found, three corners at once.</summary>
internal static unsafe class TriangleTests<T> where T : unmanaged, ILane<T>
{
    /// <summary>Offers a hit those of at most 64 listed triangles that their rays cross, and says if any do.</summary>
    [MethodImpl(Hot.Stage)]
    public static bool Offer(double[] table, double* triangles, MeshRays<T>* rays, int* list, int count, ref Hit<T> hit)
    {
        ulong crossed = Crossed(triangles, rays, list, count);
        for (ulong left = crossed; left != 0;)
        {
            // Each round takes one triangle for each lane, and leaves the others.
            T chosen = default;
            int taken = 0;
            for (ulong rest = left; rest != 0; rest &= rest - 1)
            {
                int at = BitOperations.TrailingZeroCount(rest), lane = list[at] & 7;
                long takes = (taken >> lane & 1) - 1;
                left ^= (ulong)takes & 1UL << at;
                taken |= 1 << lane;
                chosen |= Lanes<T>.Only(lane) & T.Bits((uint)list[at] & takes);
            }

            T triangle = Lanes<T>.Number(T.ShiftRight(chosen & T.Bits(int.MaxValue), Bvh.LinkShift));
            int first = (int)table[Record(rays->Surface) + Triangles];
            TriangleTable<T, HostTable>.Corners(new(table), first, triangle, out Vec3<T> a, out Vec3<T> b, out Vec3<T> c);
            MeshCrossing<T, HostTable>.OfferPlane(new(table), *rays, Lanes<T>.Number(chosen) > 0.0, triangle, a, b, c, ref hit);
        }

        return crossed != 0;
    }

    /// <summary>A bit for each triangle that is crossed. Watertight: no ray passes between two that share an edge.</summary>
    [MethodImpl(Hot.Stage | MethodImplOptions.NoInlining)]
    private static ulong Crossed(double* triangles, MeshRays<T>* rays, int* list, int count)
    {
        ulong crossed = 0;
        for (int at = count - 1; at >= 0; at--)
        {
            int entry = list[at];
            double* corners = triangles + TriangleSize * (nint)Bvh.TriangleOf(entry);
            MeshRays<T>* ray = (MeshRays<T>*)((double*)rays + (entry & 7));
            double* origin = (double*)&ray->Origin;
            V x = Vector256.Load(corners) - Vector256.Create(origin[0]);
            V y = Vector256.Load(corners + 3) - Vector256.Create(origin[T.Width]);
            V z = Vector256.Load(corners + 6) - Vector256.Create(origin[2 * T.Width]);
            V right = Dot(x, y, z, (double*)&ray->Right), up = Dot(x, y, z, (double*)&ray->Up);

            // The products are compared, not subtracted: a fused subtraction would round an edge's two uses differently.
            V one = right * Next(up), other = up * Next(right);
            uint above = Vector256.GreaterThan(one, other).ExtractMostSignificantBits() & 7;
            uint below = Vector256.LessThan(one, other).ExtractMostSignificantBits() & 7;

            // The triangle that the ray starts from is crossed too, but behind it: the corners' depths, weighted, are negative.
            V depth = Dot(x, y, z, (double*)&ray->Heading), weight = Vector256.Abs(one - other) * Next(Next(depth));
            V doubt = Vector256.Abs(one) * Vector256.Abs(Next(Next(depth)));
            V sum = Vector256.MultiplyAddEstimate(doubt, Vector256.Create(Tolerance.Rounding), weight);
            uint behind = (sum + Next(sum) + Next(Next(sum))).ExtractMostSignificantBits();
            crossed = crossed << 1 | (((above + 7) ^ (below + 7)) >> 3 & ~behind & 1);
        }

        return crossed;
    }

    /// <summary>Each corner's product with one lane of a vector.</summary>
    [MethodImpl(Hot.Inline)]
    private static V Dot(V x, V y, V z, double* vector) => Vector256.MultiplyAddEstimate(
        x, Vector256.Create(vector[0]),
        Vector256.MultiplyAddEstimate(y, Vector256.Create(vector[T.Width]), z * Vector256.Create(vector[2 * T.Width])));

    /// <summary>For each corner, the value of the one after it.</summary>
    [MethodImpl(Hot.Inline)]
    private static V Next(V corners) => Vector256.Shuffle(corners, Vector256.Create(1L, 2, 0, 3));
}
