using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Geometry;

namespace BranchingBoltzmann.Physics;

/// <summary>The constants of a problem with surfaces.</summary>
/// <param name="Initial">The initial state.</param>
/// <param name="Equilibrium">What the last generation's flights relax towards.</param>
/// <param name="Envelope">What collisions are sampled from.</param>
/// <param name="Rate">The raised collision frequency.</param>
/// <param name="Arrivals">What arrives at walls is sampled from.</param>
/// <param name="FirstWall">The table's entry for the first surface's law.</param>
/// <param name="Surfaces">How many surfaces there are.</param>
/// <param name="OwnShare">See <see cref="Reflector{T, TTable}"/>.</param>
/// <param name="Carleman">See <see cref="Collider{T, TTable}"/>.</param>
internal readonly record struct WalledGasConstants(
    PartSum Initial, PartSum Equilibrium, Envelope Envelope, WallRate Rate, ArrivalLaw Arrivals,
    int FirstWall, int Surfaces, double OwnShare, double Carleman);

/// <summary>Any gas among surfaces. There is no force, so flights are straight.</summary>
internal struct WalledGas<T, TTable,
TOwn>(TTable table, TTable scene, WalledGasConstants constants, InitialState<T, TTable, TOwn> initial)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TOwn : unmanaged, IInitialDistribution
{
    public readonly RayCaster<T, TTable> Caster = new(scene);
    public readonly Collider<T, TTable> Collider =
        new(table, constants.Envelope, constants.Rate.Background.CrossSection, constants.Carleman);
    public readonly Reflector<T, TTable> Reflector = new(table, constants.Arrivals, constants.OwnShare);
    public readonly WallRate Rate = constants.Rate;
    public InitialState<T, TTable, TOwn> Initial = initial;

    private readonly TTable table = table;
    private readonly PartSum equilibrium = constants.Equilibrium;
    private readonly int firstWall = constants.FirstWall, surfaces = constants.Surfaces;

    [MethodImpl(Hot.Inline)]
    public readonly T Equilibrium(in Vec3<T> velocity) => equilibrium.At(table, velocity, velocity);

    /// <summary>The law of each lane's surface.</summary>
    [MethodImpl(Hot.Stage)]
    public readonly void Wall(in T surface, out WallLaw<T> wall)
    {
        WallLaw<T>.Read(table, firstWall, out wall);
        for (int i = 1; i < surfaces; i++) wall.Replace(table, firstWall + i * WallLaw<T>.Size, surface > i - 0.5);
    }
}
