using System.Globalization;
using System.Reflection;
using System.Text;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>
/// Keeps kernels' code between runs, and how long it took to load. Most drivers, handed the very same text again, find
/// their machine code in a cache of their own. What is missing or damaged is compiled again.
/// </summary>
/// <param name="folder">Null keeps nothing.</param>
/// <param name="mostBytes">Beyond this, the entries that have been unused for longest go.</param>
internal sealed class KernelCache(string? folder, long mostBytes = 256 << 20)
{
    private const string Extension = ".bboltz-kernel";

    private static readonly Assembly[] Own = [typeof(KernelCache).Assembly, typeof(Scalar).Assembly];

    // A module's version id is a hash of its content.
    private static readonly string Build = string.Join(
        ' ',
        Own.Concat([typeof(ILGPU.Context).Assembly, typeof(object).Assembly]).Select(one => one.ManifestModule.ModuleVersionId));

    public static KernelCache OfUser { get; } = new(Environment.GetEnvironmentVariable("BBOLTZ_CACHE") switch
    {
        "off" => null,
        { Length: > 0 } chosen => chosen,
        _ => UsersCaches() is { Length: > 0 } caches ? Path.Join(caches, "branching-boltzmann", "kernels") : null,
    });

    /// <param name="kernel">The kernel.</param>
    /// <param name="target">The device and its driver.</param>
    public byte[]? Code(MethodInfo kernel, string target) => Read(Key(target, kernel));

    /// <returns>Whether it was kept.</returns>
    public bool KeepCode(MethodInfo kernel, string target, byte[] code) => Write(Key(target, kernel), code);

    /// <summary>What loading these kernels is expected to take, or null if they have never been kept.</summary>
    public double? Seconds(params MethodInfo[] kernels) =>
        double.TryParse(Read(Key("seconds", kernels)), CultureInfo.InvariantCulture, out double seconds) ? seconds : null;

    public void KeepSeconds(double seconds, params MethodInfo[] kernels) =>
        Write(Key("seconds", kernels), Encoding.ASCII.GetBytes(seconds.ToString(CultureInfo.InvariantCulture)));

    private static string UsersCaches()
    {
        static string Special(Environment.SpecialFolder which) =>
            Environment.GetFolderPath(which, Environment.SpecialFolderOption.DoNotVerify);

        if (OperatingSystem.IsWindows()) return Special(Environment.SpecialFolder.LocalApplicationData);
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } named && Path.IsPathRooted(named)) return named;
        return Special(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home ? Path.Join(home, ".cache") : "";
    }

    /// <returns>Null for a kernel with a user's code, which may hold static fields whose values differ from run to run.</returns>
    private static string? Key(string topic, params MethodInfo[] kernels) =>
        kernels.SelectMany(PrivateTypes.AssembliesOf).All(Own.Contains)
            ? Convert.ToHexStringLower(Sha256.Of(Encoding.UTF8.GetBytes(
                $"{Build}\n{topic}\n{string.Join('\n', kernels.Select(kernel => $"{kernel.DeclaringType} {kernel} "
                    + string.Join<Type>(' ', kernel.GetGenericArguments())))}")))
            : null;

    private static byte[] Checksum(string key, ReadOnlySpan<byte> code) => Sha256.Of([.. Encoding.ASCII.GetBytes(key), .. code]);

    private static bool Try(Action use)
    {
        try
        {
            use();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    private byte[]? Read(string? key)
    {
        if (folder is null || key is null) return null;
        string path = Path.Join(folder, key + Extension);
        byte[] bytes = [];
        if (!Try(() => bytes = File.ReadAllBytes(path)) || bytes.Length < Sha256.DigestBytes) return null;
        var code = bytes.AsSpan(Sha256.DigestBytes);
        if (!bytes.AsSpan().StartsWith(Checksum(key, code))) return null;
        Try(() => File.SetLastWriteTimeUtc(path, DateTime.UtcNow));
        return code.ToArray();
    }

    /// <summary>An entry appears whole or not at all, so any number of processes may share the folder.</summary>
    private bool Write(string? key, byte[] bytes)
    {
        if (folder is null || key is null) return false;
        string draft = Path.Join(folder, $"draft-{Guid.NewGuid():N}{Extension}");
        bool written = Try(() =>
        {
            if (OperatingSystem.IsWindows()) Directory.CreateDirectory(folder);
            else Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            File.WriteAllBytes(draft, [.. Checksum(key, bytes), .. bytes]);
            File.Move(draft, Path.Join(folder, key + Extension), overwrite: true);
        });
        Try(written ? () => Prune(new(folder)) : () => File.Delete(draft));
        return written;
    }

    private void Prune(DirectoryInfo entries)
    {
        long bytes = 0;
        foreach (var entry in entries.GetFiles("*" + Extension).OrderByDescending(file => file.LastWriteTimeUtc))
        {
            if ((bytes += entry.Length) > mostBytes) entry.Delete();
        }
    }
}
