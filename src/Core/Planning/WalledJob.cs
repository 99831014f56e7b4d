using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Planning;

/// <summary>
/// All that fixes the trees of a gas among surfaces, but for the type of the user's own initial state. One root is set.
/// </summary>
internal sealed record WalledJob(
    GasRootConstants? InGas, SurfaceRootConstants? OnSurface, WalledGasConstants Gas, WallLimits Limits,
    double[] Table, double[] Scene, ScoreLayout Layout, Units Units, Philox Random) : IDistributionUser<TreeJob>
{
    public TreeJob Use<TOwn>(TOwn own, int isOwn) where TOwn : unmanaged, IInitialDistribution =>
        new Trees<TOwn>(this, own, isOwn);

    private sealed class Trees<TOwn>(WalledJob job, TOwn own, int isOwn) : TreeJob where TOwn : unmanaged, IInitialDistribution
    {
        public override ScoreLayout Layout => job.Layout;

        public override double[] Table => job.Table;

        public override double[] Meshes => job.Scene;

        public override TResult Accept<T, TTable, TResult>(TTable table, TTable meshes, IWalkerFactory<T, TResult> factory)
        {
            var gas = new WalledGas<T, TTable, TOwn>(table, meshes, job.Gas, new(table, job.Gas.Initial, isOwn, own, job.Units));
            TResult Create<TRoot>(TRoot root) where TRoot : struct, IRootLaw<T> =>
                factory.Create<TRoot, WallFlight<T, TTable, TOwn>, WallFrame<T>, Collision<T>,
                    WallValue<T>>(root, new(job.Random, gas, job.Limits));

            return job.OnSurface is { } onSurface
                ? Create(new SurfaceRoot<T, TTable>(job.Random, table, meshes, onSurface))
                : Create(new GasRoot<T, TTable>(job.Random, table, job.InGas.GetValueOrDefault()));
        }
    }
}
