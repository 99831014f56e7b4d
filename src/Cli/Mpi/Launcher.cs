using System.Globalization;

namespace BranchingBoltzmann.Cli.Mpi;

/// <summary>What the environment says of the launcher that started this process.</summary>
/// <param name="Size">How many ranks it started.</param>
/// <param name="Libraries">The MPI libraries that speak to it, the likeliest first.</param>
internal sealed record Launcher(int Size, string[] Libraries)
{
    /// <summary>Names the library to load, or is "off" for processes that should not join.</summary>
    public const string Override = "BBOLTZ_MPI";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    /// <summary>Open MPI gives each rank a pseudo-terminal for its output, wherever mpirun's own output goes.</summary>
    public static bool FakesTerminal => Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null;

    /// <returns>Null if this process is alone.</returns>
    public static Launcher? Detect(Func<string, string?> environment)
    {
        Launcher? From(string variable, string[] libraries) =>
            int.TryParse(environment(variable), CultureInfo.InvariantCulture, out int size) ? new(size, libraries) : null;

        var launcher = From("OMPI_COMM_WORLD_SIZE", OpenMpi)
            ?? From("PMI_SIZE", Mpich)
            ?? (environment("PMIX_RANK") is null ? null : From("SLURM_STEP_NUM_TASKS", OpenMpi));
        return launcher is not { Size: > 1 } ? null : environment(Override) switch
        {
            null or "" => launcher,
            "off" => null,
            var library => launcher with { Libraries = [library] },
        };
    }
}
