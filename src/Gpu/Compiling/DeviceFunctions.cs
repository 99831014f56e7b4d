using ILGPU.IR;
using ILGPU.IR.Types;
using ILGPU.IR.Values;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>
/// Merges a kernel's methods into it, but for the long ones that it calls from several places: those stay functions.
/// </summary>
/// <remarks>
/// The physics passes structs by reference, and a variable whose address is passed must live in memory. So a function takes the
/// fields that its method reads, and returns those that it writes, and both stay in registers. That is the same computation
/// unless two of the references overlap; such a call is merged instead.
/// </remarks>
internal sealed class DeviceFunctions
{
    /// <summary>Calls cost registers, and so threads. A kernel that assembles in a few seconds is merged whole.</summary>
    private const int LongestWholeKernel = 15_000;

    // A call takes about one operation for each field that it passes, and a function must be several times as long as that.
    private const int LeastLengthPerField = 8, LeastSaving = 300;

    private readonly IRContext context;
    private readonly FieldUse.Survey survey = new();
    private readonly Dictionary<Method, long> lengths = [];
    private readonly List<Method> calleesFirst = [];
    private readonly Dictionary<Method, Method?> functions = [];

    private DeviceFunctions(IRContext context) => this.context = context;

    public static void Form(IRContext context, Method kernel)
    {
        var former = new DeviceFunctions(context);
        if (former.Length(kernel) > LongestWholeKernel) former.Choose(kernel);
        former.Flatten(kernel);
    }

    private static IEnumerable<Value> ValuesOf(Method method) =>
        method.Blocks.SelectMany(block => block.Select(entry => entry.Value));

    // NoInlining is advice for the CPU's compiler. Here it would put the arguments, and the job's constants, in memory.
    private static bool MayMerge(MethodCall call) =>
        call.Target is { HasImplementation: true, HasSource: true } && !OrderedComparisons.IsComparison(call);

    private static IEnumerable<MethodCall> CallsOf(Method method) => ValuesOf(method).OfType<MethodCall>().Where(MayMerge);

    /// <summary>Its operations, with all that it calls merged into it.</summary>
    private long Length(Method method)
    {
        if (lengths.TryGetValue(method, out long length)) return length;
        lengths[method] = -1;
        length = ValuesOf(method).Count(value => value is ArithmeticValue or CompareValue);
        foreach (var call in CallsOf(method))
        {
            length += Length(call.Target) is >= 0 and var more
                ? more
                : throw new ILGPU.InternalCompilerException($"{call.Target.Source.Name} is recursive");
        }
        calleesFirst.Add(method);
        return lengths[method] = length;
    }

    private void Choose(Method kernel)
    {
        Dictionary<Method, long> copies = new() { [kernel] = 1 };
        foreach (var method in Enumerable.Reverse(calleesFirst))
        {
            if ((copies[method] - 1) * lengths[method] >= LeastSaving
                && method.ReturnType is not PointerType && survey.Of(method) is not null
                && lengths[method] >= LeastLengthPerField * (Inputs(method).Count + Outputs(method).Count))
            {
                (functions[method], copies[method]) = (null, 1);
            }
            foreach (var call in CallsOf(method)) copies[call.Target] = copies.GetValueOrDefault(call.Target) + copies[method];
        }
    }

    /// <summary>Leaves a method with no calls but those of functions.</summary>
    private void Flatten(Method method)
    {
        while (CallsOf(method).ToList() is { Count: > 0 } calls)
        {
            using var builder = method.CreateBuilder();
            foreach (var call in calls)
            {
                var code = builder[call.BasicBlock];
                if (functions.ContainsKey(call.Target) && HasSeparateArguments(call)) CallFunction(code, call);
                else code.SpecializeCall(call);
            }
            builder.Complete();
        }
    }

    private bool HasSeparateArguments(MethodCall call)
    {
        var references = (
            from parameter in call.Target.Parameters
            where parameter.Type is PointerType
            let use = survey.Of(call.Target)![parameter.Index]
            select (Place: FieldUse.Locate(call[parameter.Index].Resolve()), Use: use)).ToList();
        var touched = references
            .SelectMany(one => one.Use.Touched.Select(field => (one.Place.Whole, one.Place.First + field)))
            .CountBy(field => field).ToDictionary();
        return references.TrueForAll(one =>
            one.Place.Whole is Alloca && one.Use.Written.All(field => touched[(one.Place.Whole, one.Place.First + field)] == 1));
    }

    private void CallFunction(BasicBlock.Builder code, MethodCall call)
    {
        var (method, at) = (call.Target, call.Location);
        var function = functions[method] ??= Define(method);
        code.SetupInsertPosition(call);
        Value Address(Field field) => code.CreateLoadFieldAddress(at, call[field.Parameter], new FieldSpan(field.Number));

        var arguments = code.CreateCall(at, function);
        foreach (var field in Inputs(method))
        {
            arguments.Add(field.Number < 0 ? call[field.Parameter] : code.CreateLoad(at, Address(field)));
        }
        Value returned = arguments.Seal();
        int next = 0;
        Value Next() => code.CreateGetField(at, returned, new FieldSpan(next++));

        if (method.ReturnType is StructureType structure)
        {
            var result = code.CreateStructure(at, structure);
            foreach (var _ in structure.Fields) result.Add(Next());
            call.Replace(result.Seal());
        }
        else if (!method.IsVoid)
        {
            call.Replace(Next());
        }
        foreach (var field in Outputs(method)) code.CreateStore(at, Address(field), Next());
        code.Remove(call);
    }

    /// <summary>A function that calls the method on variables of its own.</summary>
    private Method Define(Method method)
    {
        TypeNode[] results = FieldUse.FieldsOf(method.ReturnType), all = [.. results, .. Outputs(method).Select(one => one.Type)];
        var returned = context.TypeContext.CreateStructureType(Math.Max(all.Length, 1));
        foreach (var type in all) returned.Add(type);
        string name = string.Concat(method.Source.Name.Split('.')[^1].Where(char.IsAsciiLetterOrDigit));
        var function = context.Declare(new MethodDeclaration(name, all is [] ? method.ReturnType : returned.Seal()), out _);
        using (var builder = function.CreateBuilder())
        {
            var (code, at) = (builder.EntryBlockBuilder, method.Location);
            Value[] arguments =
            [
                .. method.Parameters.Select(parameter => parameter.Type is PointerType pointer
                    ? code.CreateAddressSpaceCast(
                        at, code.CreateAlloca(at, pointer.ElementType, MemoryAddressSpace.Local), pointer.AddressSpace).Resolve()
                    : null!),
            ];
            Value Address(Field field) =>
                code.CreateLoadFieldAddress(at, arguments[field.Parameter], new FieldSpan(field.Number));
            foreach (var field in Inputs(method))
            {
                if (field.Number < 0) arguments[field.Parameter] = builder.AddParameter(field.Type);
                else code.CreateStore(at, Address(field), builder.AddParameter(field.Type));
            }

            var inner = code.CreateCall(at, method);
            foreach (var argument in arguments) inner.Add(argument);
            var call = inner.Seal();
            List<ValueReference> values =
            [
                .. results.Select((_, i) => code.CreateGetField(at, call, new FieldSpan(i))),
                .. Outputs(method).Select(field => code.CreateLoad(at, Address(field))),
            ];
            if (values is []) code.CreateReturn(at);
            else code.CreateReturn(at, values is [var only] ? only : code.CreateDynamicStructure(at, values));
            code.SpecializeCall(call);
            builder.Complete();
        }
        Flatten(function);
        return function;
    }

    /// <summary>
    /// A field that is only sometimes written must keep its value otherwise, so it goes in too, unless it is "out".
    /// </summary>
    private List<Field> Inputs(Method method) =>
    [
        .. method.Parameters.SelectMany(parameter =>
            parameter.Type is not PointerType ? [new(parameter.Index, -1, parameter.Type)]
            : Fields(parameter, IsOut(method, parameter) ? [] : survey.Of(method)![parameter.Index].Touched)),
    ];

    private List<Field> Outputs(Method method) =>
        [.. method.Parameters.SelectMany(parameter => Fields(parameter, survey.Of(method)![parameter.Index].Written))];

    private static bool IsOut(Method method, Parameter parameter) =>
        method.Source.GetParameters().ElementAtOrDefault(parameter.Index - (method.Source.IsStatic ? 0 : 1)) is { IsOut: true };

    private static IEnumerable<Field> Fields(Parameter parameter, IEnumerable<int> numbers) =>
        from number in numbers
        let type = FieldUse.FieldsOf(((PointerType)parameter.Type).ElementType)[number]
        where type is not PaddingType
        select new Field(parameter.Index, number, type);

    /// <summary>A field behind a reference parameter, or with the number −1 a parameter that is passed by value.</summary>
    private readonly record struct Field(int Parameter, int Number, TypeNode Type);
}
