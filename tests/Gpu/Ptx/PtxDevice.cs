using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.InteropServices;
using BranchingBoltzmann.Gpu.Compiling;
using BranchingBoltzmann.Gpu.Devices;
using ILGPU;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>A device that runs each kernel's PTX in <see cref="PtxProgram"/>, on the emulator's memory.</summary>
internal sealed class PtxDevice() : OpenDevice(DeviceInfo.Emulator)
{
    private static readonly PtxCompiler Compiler = new();
    private static readonly Dictionary<MethodInfo, string> Compiled = [];

    /// <summary>Fuses even the sums that ask for a rounding of their own, as a careless driver would.</summary>
    public bool FusesAll { get; init; }

    public static string PtxOf(MethodInfo kernel)
    {
        lock (Compiled) return Compiled.TryGetValue(kernel, out string? ptx) ? ptx : Compiled[kernel] = Compiler.Compile(kernel);
    }

    protected override LoadedKernel<TLauncher> Compile<TLauncher>(MethodInfo kernel)
    {
        string ptx = PtxOf(kernel);
        var program = new PtxProgram(FusesAll ? ptx.Replace("add.rn.", "add.").Replace("sub.rn.", "sub.") : ptx);
        Action<object[]> launch = arguments =>
        {
            var grid = (KernelConfig)arguments[1];
            program.Run(grid.GridDim.X, grid.GroupDim.X, [.. arguments.Skip(2).Select(argument => Pack(argument).Bytes)]);
        };
        var parameters = typeof(TLauncher).GetMethod("Invoke")!.GetParameters()
            .Select(parameter => Expression.Parameter(parameter.ParameterType)).ToArray();
        var boxed = Expression.NewArrayInit(
            typeof(object), parameters.Select(parameter => Expression.Convert(parameter, typeof(object))));
        var start = Expression.Lambda<TLauncher>(Expression.Invoke(Expression.Constant(launch), boxed), parameters).Compile();
        return new(start, Occupancy.OnCpu(cores: 1, largestGroup: 2));
    }

    /// <summary>Lays out a kernel's argument as C would, with a pointer and a length for each view.</summary>
    private static (byte[] Bytes, int Alignment) Pack(object value)
    {
        if (value is IContiguousArrayView view)
        {
            long address = view.Buffer.NativePtr + view.IndexInBytes;
            return (MemoryMarshal.AsBytes<long>([address, view.Length]).ToArray(), sizeof(long));
        }
        if (value.GetType().IsEnum) value = Convert.ChangeType(value, Enum.GetUnderlyingType(value.GetType()), null);
        if (value.GetType().IsPrimitive)
        {
            byte[] bytes = BitConverter.GetBytes((dynamic)value);
            return (bytes, bytes.Length);
        }

        List<byte> packed = [];
        int alignment = 1;
        void Pad(int multiple) => packed.AddRange(new byte[(multiple - packed.Count % multiple) % multiple]);
        var fields = value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        foreach (var field in fields.OrderBy(field => field.MetadataToken).Select(field => Pack(field.GetValue(value)!)))
        {
            Pad(field.Alignment);
            packed.AddRange(field.Bytes);
            alignment = Math.Max(alignment, field.Alignment);
        }
        Pad(alignment);
        return (packed.Count > 0 ? [.. packed] : [0], alignment);
    }
}
