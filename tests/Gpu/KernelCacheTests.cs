using System.Reflection;
using BranchingBoltzmann.Gpu.Compiling;
using BranchingBoltzmann.Gpu.Devices;
using BranchingBoltzmann.Gpu.Kernels;
using BranchingBoltzmann.Gpu.Proving;
using BranchingBoltzmann.Gpu.Walking;
using BranchingBoltzmann.Numerics;
using ILGPU.Runtime.OpenCL;

namespace BranchingBoltzmann.Tests.Gpu;

public sealed class KernelCacheTests : IDisposable
{
    private static readonly MethodInfo Tallies = ((Delegate)TallyKernel.Reduce).Method;
    private static readonly byte[] Code = [1, 2, 3];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Code_is_found_again_only_for_its_own_kernel_and_device()
    {
        var (toy, bkw) = (KernelOf("toy"), KernelOf("BKW"));
        Assert.True(new KernelCache(folder["new"]).KeepCode(toy, "card, driver 1", Code));
        var cache = new KernelCache(folder["new"]);
        Assert.Equal(Code, cache.Code(toy, "card, driver 1"));
        Assert.Null(cache.Code(toy, "card, driver 2"));
        Assert.Null(cache.Code(bkw, "card, driver 1"));

        cache.KeepSeconds(1.25, toy, Tallies);
        Assert.Equal((1.25, null), (cache.Seconds(toy, Tallies), cache.Seconds(bkw, Tallies)));
    }

    [Fact]
    public void A_users_code_is_never_kept() => Assert.False(
        new KernelCache(folder.Path).KeepCode(DeviceFunction.KernelOf<KernelMathTests.Functions>().Method, "card", Code));

    [Fact]
    public void An_entry_that_is_cut_changed_or_anothers_is_not_used()
    {
        var cache = new KernelCache(folder.Path);
        cache.KeepCode(Tallies, "card", Code);
        string path = Assert.Single(Directory.GetFiles(folder.Path));
        byte[] whole = File.ReadAllBytes(path);
        cache.KeepCode(Tallies, "other card", [4, 5]);
        byte[] others = File.ReadAllBytes(Directory.GetFiles(folder.Path).Single(other => other != path));

        var cut = Enumerable.Range(0, whole.Length).Select(length => whole[..length]);
        var changed = Enumerable.Range(0, whole.Length)
            .Select(at => whole.Select((b, i) => (byte)(i == at ? b ^ 1 : b)).ToArray());
        foreach (byte[] damaged in cut.Concat(changed).Append(others))
        {
            File.WriteAllBytes(path, damaged);
            Assert.Null(cache.Code(Tallies, "card"));
        }
        cache.KeepCode(Tallies, "card", Code);
        Assert.Equal(Code, cache.Code(Tallies, "card"));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_keeps_nothing_and_does_no_harm()
    {
        File.WriteAllText(folder["file"], "");
        Assert.All([new KernelCache(Path.Join(folder["file"], "kernels")), new(null)], cache =>
            Assert.Equal((false, null), (cache.KeepCode(Tallies, "card", Code), cache.Code(Tallies, "card"))));
    }

    [Fact]
    public void Readers_see_whole_entries_while_others_write()
    {
        byte[] code = new byte[100_000];
        var cache = new KernelCache(folder.Path);
        cache.KeepCode(Tallies, "card", code);
        Parallel.For(0, 40, _ =>
        {
            cache.KeepCode(Tallies, "card", code);
            Assert.Equal(code, cache.Code(Tallies, "card"));
        });
        Assert.Single(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void The_entries_unused_for_longest_go_first_and_other_files_stay()
    {
        var cache = new KernelCache(folder.Path, mostBytes: 2500);
        byte[] code = new byte[1000];
        File.WriteAllBytes(folder["notes.txt"], code);
        cache.KeepCode(Tallies, "used", code);
        cache.KeepCode(Tallies, "unused", code);
        foreach (string file in Directory.GetFiles(folder.Path)) File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(-1));
        cache.Code(Tallies, "used");
        cache.KeepCode(Tallies, "new", code);
        Assert.Equal(["used", "new"], ((string[])["used", "unused", "new"]).Where(name => cache.Code(Tallies, name) is not null));
        Assert.True(File.Exists(folder["notes.txt"]));
    }

    [Theory, On(TestDevices.Pocl), On(TestDevices.Intel), Trait("Category", "Slow")]
    public void A_second_run_compiles_nothing_and_gives_the_same_bits(string device)
    {
        double Run()
        {
            var start = BboltzProcess.StartInfo(
                $"toy --time 1 --majorant 2.5 -n 1e4 --format json --device {TestDevices.Info(device).Index}".Split(' '));
            start.Environment["BBOLTZ_CACHE"] = folder.Path;
            var outcome = BboltzProcess.Run(start);
            Assert.Equal("opencl", outcome.Json.GetProperty("backend").GetString());
            return outcome.Results[0].GetProperty("mean").GetDouble();
        }

        // The one small entry is the time of the load, which stays 0 until one has needed no compiling.
        FileInfo Note() => new DirectoryInfo(folder.Path).GetFiles().MinBy(file => file.Length)!;
        double first = Run();
        Assert.Equal(Sha256.DigestBytes + "0".Length, Note().Length);
        Assert.Equal(first, Run());
        Assert.InRange(Note().Length, Sha256.DigestBytes + "0.1".Length, 100);
    }

    [Theory, On(TestDevices.Intel)]
    public void Machine_code_that_the_driver_refuses_is_passed_over(string device) =>
        Assert.Null(OpenCLBinary.Load((CLAccelerator)TestDevices.Open(device).Accelerator, Tallies, new byte[1000]));

    private static MethodInfo KernelOf(string name) =>
        JobKernels.Of(KnownCase.All.Single(known => known.Name == name).CreateJob(1, 1, default)).TreeMethod;
}
