using ILGPU.IR;
using ILGPU.IR.Types;
using ILGPU.IR.Values;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>
/// The fields that a method reads and writes behind one of its reference parameters, numbered as ILGPU flattens them.
/// </summary>
internal sealed class FieldUse
{
    public SortedSet<int> Read { get; } = [];

    public SortedSet<int> Written { get; } = [];

    public IEnumerable<int> Touched => Read.Union(Written);

    public static TypeNode[] FieldsOf(TypeNode type) =>
        type is StructureType structure ? [.. structure.Fields] : type.IsVoidType ? [] : [type];

    /// <summary>The variable or parameter that an address lies in, and the number of its first field there.</summary>
    public static (Value Whole, int First) Locate(Value address)
    {
        for (int first = 0; ; address = address[0].Resolve())
        {
            if (address is LoadFieldAddress field) first += field.FieldSpan.Index;
            else if (address is not AddressSpaceCast) return (address, first);
        }
    }

    /// <summary>Finds the use of each parameter of a method, through all that it calls.</summary>
    internal sealed class Survey
    {
        private readonly Dictionary<Method, FieldUse[]?> known = [];

        /// <returns>Null if the method does more with a reference than read and write through it.</returns>
        public FieldUse[]? Of(Method method) =>
            known.TryGetValue(method, out var uses) ? uses : known[method] = method.HasImplementation ? Find(method) : null;

        private FieldUse[]? Find(Method method)
        {
            FieldUse[] uses = [.. method.Parameters.Select(_ => new FieldUse())];
            foreach (var value in method.Blocks.SelectMany(block => block.Select(entry => entry.Value).Append(block.Terminator!)))
            {
                if (value is LoadFieldAddress or AddressSpaceCast) continue;
                for (int operand = 0; operand < value.Count; operand++)
                {
                    if (value[operand].Type is not PointerType pointer) continue;
                    if (Locate(value[operand].Resolve()) is not (Parameter parameter, int first)) continue;
                    var (use, fields) = (uses[parameter.Index], Enumerable.Range(first, FieldsOf(pointer.ElementType).Length));
                    switch (value)
                    {
                        case Load:
                            use.Read.UnionWith(fields);
                            break;
                        case Store when operand == 0:
                            use.Written.UnionWith(fields);
                            break;
                        case MethodCall call when Of(call.Target) is { } inner:
                            use.Read.UnionWith(inner[operand].Read.Select(field => first + field));
                            use.Written.UnionWith(inner[operand].Written.Select(field => first + field));
                            break;
                        default:
                            return null;
                    }
                }
            }
            return uses;
        }
    }
}
