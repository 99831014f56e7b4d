using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Cpu;

/// <summary>Binds to the walkers by name, until they are in this assembly.</summary>
internal static class LateWalkers
{
    public static IBlockWalker Vectorized(TreeJob job) => Create(nameof(Vectorized), job);

    public static IBlockWalker Reference(TreeJob job) => Create(nameof(Reference), job);

    private static IBlockWalker Create(string name, TreeJob job) =>
        (IBlockWalker)Type.GetType("BranchingBoltzmann.Cpu.Walkers", throwOnError: true)!.GetMethod(name)!.Invoke(null, [job])!;
}
