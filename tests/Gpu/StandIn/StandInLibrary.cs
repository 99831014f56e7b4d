using System.Reflection;
using System.Runtime.InteropServices;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>
/// A libcuda.so.1 whose every function jumps to <see cref="StandInDriver"/>. The program under test is the real one, in a process
/// of its own: it finds the library on its path, and a startup hook points the jumps at the stand-in.
/// </summary>
public sealed class StandInLibrary : IDisposable
{
    private const string FileName = "libcuda.so.1";

    private readonly TempFolder folder = new();

    public StandInLibrary()
    {
        if (!OperatingSystem.IsLinux()) return;
        NativeCode.BuildLibrary(folder[FileName], File.ReadAllText(Path.Join(AppContext.BaseDirectory, "libcuda.c")));
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Runs in the program's process, before its first line.</summary>
    internal static void Attach()
    {
        nint library = NativeLibrary.Load(FileName);
        foreach (var (name, method) in Exports())
        {
            Marshal.WriteIntPtr(NativeLibrary.GetExport(library, "to_" + name), method.MethodHandle.GetFunctionPointer());
        }
    }

    /// <param name="line">The command line, split at its spaces.</param>
    /// <param name="settings">Variables for the stand-in.</param>
    internal Outcome Run(string line, params (string Name, object Value)[] settings)
    {
        var start = BboltzProcess.StartInfo(line.Split(' '));
        start.Environment["LD_LIBRARY_PATH"] = folder.Path;
        start.Environment["OCL_ICD_VENDORS"] = folder.Path;
        start.Environment["BBOLTZ_CACHE"] = folder["kernels"];
        start.Environment["DOTNET_STARTUP_HOOKS"] = typeof(StandInLibrary).Assembly.Location;
        foreach (var (name, value) in settings) start.Environment[name] = FormattableString.Invariant($"{value}");
        return BboltzProcess.Run(start);
    }

    private static IEnumerable<(string Name, MethodInfo Method)> Exports() =>
        from method in typeof(StandInDriver).GetMethods()
        let name = method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint
        where name is not null
        select (name, method);
}
