using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Planning;

/// <summary>All that fixes the trees of a gas without walls, but for the type of the user's own initial state.</summary>
internal sealed record OpenJob(
    GasRootConstants Root, OpenGasConstants Gas, double[] Table, ScoreLayout Layout, Units Units, Tuning Tuning, Philox Random)
    : IDistributionUser<TreeJob>, IDistributionUser<double>
{
    TreeJob IDistributionUser<TreeJob>.Use<TOwn>(TOwn own, int isOwn) => new Trees<TOwn>(this, own, isOwn);

    /// <summary>The guide's mean over the roots.</summary>
    double IDistributionUser<double>.Use<TOwn>(TOwn own, int isOwn)
    {
        var table = new HostTable(Table);
        return GuideFit.Mean(
            new GasRoot<Scalar, HostTable>(Random, table, Root), GasOf<Scalar, HostTable, TOwn>(table, own, isOwn));
    }

    private OpenGas<T, TTable, TOwn> GasOf<T, TTable, TOwn>(TTable table, TOwn own, int isOwn)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
        where TOwn : unmanaged, IInitialDistribution => new(table, Gas, new(table, Gas.Initial, isOwn, own, Units));

    private sealed class Trees<TOwn>(OpenJob job, TOwn own, int isOwn) : TreeJob where TOwn : unmanaged, IInitialDistribution
    {
        public override ScoreLayout Layout => job.Layout;

        public override double[] Table => job.Table;

        public override TResult Accept<T, TTable, TResult>(TTable table, TTable meshes, IWalkerFactory<T, TResult> factory)
        {
            var root = new GasRoot<T, TTable>(job.Random, table, job.Root);
            var gas = job.GasOf<T, TTable, TOwn>(table, own, isOwn);
            return job.Tuning.Guided
                ? factory.CreateGuided(root, job.Random, gas, job.Tuning.Window)
                : factory.CreateFourBranch(root, job.Random, gas);
        }
    }
}
