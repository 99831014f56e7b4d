using System.Runtime.InteropServices;
using System.Text;
using BranchingBoltzmann.Numerics;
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
        var paths = LibrarySearch.Candidates(launcher.Libraries, LibrarySearch.Ancestors(), Environment.GetEnvironmentVariable);
        mpi = new([.. paths]);
        (Rank, Size) = mpi.Initialize();
        if (launcher.TellsSize ? Size != launcher.Size : Size < launcher.Size)
        {
            mpi.Finish();
            throw new InvalidOperationException(
                $"The launcher started {(launcher.TellsSize ? "" : "at least ")}{launcher.Size} ranks, "
                + $"but {mpi.Name} sees {Size}: it belongs to another MPI. "
                + $"Set {Launcher.Override} to the path of the launcher's own library.");
        }
        long machine = Hash(Encoding.UTF8.GetBytes(Environment.MachineName));
        var (machines, cores) = (mpi.AllGather(machine, Size), mpi.AllGather(CoreSet.Allowed(), Size));
        Seat[] seats = [.. machines.Zip(cores, (name, set) => new Seat(name, Hash(MemoryMarshal.AsBytes<ulong>(set))))];
        Place = MachinePlace.Of(Rank, seats, Environment.ProcessorCount);
        MachineCores = CoreSet.Count([.. cores.Where((_, rank) => machines[rank] == machine)]);
    }

    /// <summary>How many CPUs the ranks of this machine may use between them.</summary>
    public int MachineCores { get; }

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

    private static long Hash(ReadOnlySpan<byte> bytes) => BitConverter.ToInt64(Sha256.Of(bytes));

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    private void ReleaseSent() => sending.RemoveAll(send =>
    {
        bool isComplete = mpi.IsComplete(send.Request);
        if (isComplete) send.Pin.Free();
        return isComplete;
    });
}
