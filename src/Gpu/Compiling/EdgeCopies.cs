using ILGPU.IR;
using ILGPU.IR.Values;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Mends the loops that ILGPU 1.5.3 silently miscompiles, for PTX and OpenCL alike.</summary>
/// <remarks>
/// ILGPU can emit a block's phi copies before its conditional branch, so that the other path sees overwritten values. Each edge
/// into a block with phis therefore becomes <c>source → read → write → target</c>: "read" copies the incoming values to fresh
/// temporaries and "write" copies those to the phis. The copies then run on their own edge only, in any order.
/// </remarks>
internal static class EdgeCopies
{
    public static void Split(Method.Builder builder)
    {
        foreach (var block in builder.SourceBlocks) SplitEdgesInto(block, builder);
    }

    private static void SplitEdgesInto(BasicBlock target, Method.Builder builder)
    {
        var phis = target.Select(entry => entry.Value).OfType<PhiValue>().ToArray();
        if (phis.Length == 0) return;

        builder[target].SetupInsertPositionToStart();
        var replacements = Array.ConvertAll(phis, phi => builder[target].CreatePhi(phi.Location, phi.Type));

        // Several cases of a switch may share one target.
        foreach (var source in target.Predecessors.ToArray().Distinct())
        {
            var read = builder.CreateBasicBlock(target.Location);
            var write = builder.CreateBasicBlock(target.Location);
            foreach (var (phi, replacement) in phis.Zip(replacements))
            {
                var temporary = write.CreatePhi(phi.Location, phi.Type);
                temporary.AddArgument(read.BasicBlock, phi.GetValue(source)!);
                replacement.AddArgument(write.BasicBlock, temporary.Seal());
            }
            source.Terminator!.RemapTargets(builder, new Redirect(target, read.BasicBlock));
            read.CreateBranch(target.Location, write.BasicBlock);
            write.CreateBranch(target.Location, target);
        }

        foreach (var (phi, replacement) in phis.Zip(replacements))
        {
            phi.Replace(replacement.Seal());
            builder[target].Remove(phi);
        }
    }

    private readonly struct Redirect(BasicBlock from, BasicBlock to) : TerminatorValue.ITargetRemapper
    {
        public bool CanRemap(in ReadOnlySpan<BasicBlock> blocks) => true;

        public BasicBlock Remap(BasicBlock block) => block == from ? to : block;
    }
}
