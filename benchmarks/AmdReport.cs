using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using BranchingBoltzmann.Gpu.Compiling;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>
/// Compiles every tree kernel for AMD's GPUs, with the compiler that their OpenCL driver is built on, and prints what a thread
/// needs. It takes Debian's clang-15 and rocm-device-libs, and no GPU.
/// </summary>
internal static class AmdReport
{
    private static readonly (string Processor, string Cards)[] Targets = [("gfx90a", "MI200"), ("gfx1030", "RX 6000")];

    /// <param name="args">Optionally, a text that the kernels' names must hold.</param>
    public static int Run(string[] args)
    {
        using var context = KernelCompiler.CreateContext(BackendKind.OpenCL);
        var capabilities = new CLCapabilityContext(
            float16: false, float64: true, genericAddressSpace: true, int64_Atomics: false, subGroups: false);
        using var backend = new CLBackend(context, capabilities, CLDeviceVendor.AMD, CLCVersion.CL20);

        Console.WriteLine("vector registers / those spilled / scratch bytes, for each thread");
        Markdown.Header(["kernel", .. Targets.Select(target => $"{target.Processor} ({target.Cards})")]);
        foreach (var (name, method) in Ptxas.Kernels().Where(kernel => kernel.Name.Contains(args is [var part] ? part : "trees")))
        {
            string source = KernelCompiler.Code(backend, method);
            Markdown.Row($"{name} | {string.Join(" | ", Targets.Select(target => Footprint(source, target.Processor)))}");
        }
        return 0;
    }

    private static string Footprint(string source, string processor)
    {
        string machine = RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string[] options =
        [
            "-x", "cl", "-cl-std=CL2.0", "-target", "amdgcn-amd-amdhsa", $"-mcpu={processor}", "-O3", "-S", "-o", "-", "-",
            $"--rocm-device-lib-path=/usr/lib/{machine}-linux-gnu/amdgcn/bitcode",
        ];
        using var clang = Process.Start(
            new ProcessStartInfo("clang-15", options) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        clang.StandardInput.Write(source);
        clang.StandardInput.Close();
        string assembly = clang.StandardOutput.ReadToEnd();
        clang.WaitForExit();
        if (clang.ExitCode != 0) throw new InvalidOperationException($"clang refused the kernel for {processor}.");

        int Largest(string field) => Regex.Matches(assembly, $@"\.{field}:\s+(\d+)")
            .Max(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return FormattableString.Invariant(
            $"{Largest("vgpr_count")} / {Largest("vgpr_spill_count")} / {Largest("private_segment_fixed_size")}");
    }
}
