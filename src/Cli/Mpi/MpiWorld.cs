using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using BranchingBoltzmann.Solving.Ranks;

namespace BranchingBoltzmann.Cli.Mpi;

/// <summary>The ranks of an MPI job.</summary>
internal sealed partial class MpiWorld : ICluster
{
    private readonly MpiLibrary mpi;
    private readonly List<(nint Request, GCHandle Pin)> sending = [];

    public MpiWorld(Launcher launcher)
    {
        // UCX would take over the signals that .NET turns into exceptions. .NET's own environment is a copy that it cannot see.
        if (!OperatingSystem.IsWindows()) _ = SetEnvironment("UCX_ERROR_SIGNALS", "", overwrite: 1);
        mpi = new(launcher.Libraries);
        (Rank, Size) = mpi.Initialize();
        if (Size != launcher.Size)
        {
            mpi.Finish();
            throw new InvalidOperationException(
                $"The launcher started {launcher.Size} ranks, but {mpi.Name} sees {Size}: it belongs to another MPI. "
                + $"Set {Launcher.Override} to the path of the launcher's own library.");
        }
        var seats = mpi.AllGather(new Seat(Hash(Environment.MachineName), Hash(AllowedCores())), Size);
        Place = MachinePlace.Of(Rank, seats, Environment.ProcessorCount);
    }

    public int Rank { get; }

    public int Size { get; }

    public MachinePlace Place { get; }

    public void Send(int rank, byte[] message)
    {
        var pin = GCHandle.Alloc(message, GCHandleType.Pinned);
        sending.Add((mpi.StartSend(pin.AddrOfPinnedObject(), message.Length, rank), pin));
    }

    public (int Rank, byte[] Message)? Receive()
    {
        ReleaseSent();
        return mpi.Receive();
    }

    public void Finish()
    {
        for (ReleaseSent(); sending.Count > 0; ReleaseSent()) Thread.Sleep(1);
        mpi.Finish();
    }

    public void Abort(int exitCode) => mpi.Abort(exitCode);

    private static long Hash(string text) => BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string AllowedCores() => OperatingSystem.IsLinux()
        ? File.ReadLines("/proc/self/status")
            .FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal), "")
        : "";

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    private void ReleaseSent() => sending.RemoveAll(send =>
    {
        bool isComplete = mpi.IsComplete(send.Request);
        if (isComplete) send.Pin.Free();
        return isComplete;
    });
}
