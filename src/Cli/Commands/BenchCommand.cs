using System.CommandLine;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Cli.Output;
using BranchingBoltzmann.Gpu.Devices;
using BranchingBoltzmann.Gpu.Proving;

namespace BranchingBoltzmann.Cli.Commands;

internal sealed class BenchCommand : CliCommand
{
    // A timing costs about twice its length, with its warm-up. Many devices get shorter timings, to end within a minute.
    private const double LongestTiming = 1, AllTimings = 10;

    private readonly BackendArguments backend;
    private readonly HardwareReport report;

    public BenchCommand() : base(
        "bench",
        "Measure the edges per second of every back end and device, side by side. "
        + "With --backend or --device it measures those and the CPU.",
        "bboltz bench",
        "bboltz bench --backend cuda --format json") =>
        (backend, report) = (new(this), new(this));

    public override int Run(ParseResult parsed, Session session) =>
        Bench(backend.Read(parsed, session), LongestTiming, report.IsJson(parsed), session);

    public static int Bench(SolveOptions chosen, double longestTiming, bool json, Session session)
    {
        var targets = TargetsOf(chosen);
        double seconds = Math.Min(longestTiming, AllTimings / (targets.Count * Throughput.All.Count));
        List<Row> rows = [];
        int status = ExitCode.Done;
        foreach (var (hardware, options) in targets)
        {
            if (session.ErrorIsTerminal) session.Say($"Timing {hardware.Backend}: {hardware}");
            try
            {
                rows.Add(new(
                    hardware, [.. Throughput.All.Select(work => work.EdgesPerSecond(options, seconds, session.Cancellation))]));
            }
            catch (DeviceException failure)
            {
                session.Fail(failure.Message);
                rows.Add(new(hardware with { Obstacle = failure.Message }, [.. Throughput.All.Select(_ => double.NaN)]));
                status = ExitCode.Failure;
            }
            catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
            {
                session.Say("Interrupted.");
                status = ExitCode.Interrupted;
                break;
            }
        }
        session.Out.Write(json ? ToJson(rows) : ToTable(rows));
        return status;
    }

    /// <summary>The CPU first, as the yardstick; and last, where a back end has several GPUs, all of them together.</summary>
    private static List<Target> TargetsOf(SolveOptions options)
    {
        var others = Target.Chosen(options).Where(target => target.Hardware.Kind != BackendKind.Cpu).ToList();
        var together =
            from target in others
            where target.Hardware.IsGpu
            group target.Hardware.Index!.Value by target.Hardware.Kind into gpus
            where gpus.Count() > 1
            select new Target(
                new(null, gpus.Key, $"devices {string.Join(", ", gpus)} together", IsGpu: true),
                options with { Backend = gpus.Key, Devices = [.. gpus], AllDevices = false });
        return [Target.Cpu(options), .. others, .. together];
    }

    private static string ToJson(List<Row> rows) => Json.Write(json =>
    {
        json.WriteStartArray("results");
        foreach (var row in rows)
        {
            foreach (var (i, work) in Throughput.All.Index())
            {
                HardwareReport.StartEntry(json, row.Hardware);
                json.WriteString("case", work.Name);
                json.WriteString("command", work.Command);
                HardwareReport.Number(json, "edgesPerSecond", row.Rates[i]);
                HardwareReport.Number(json, "ratioToCpu", row.Rates[i] / rows[0].Rates[i]);
                json.WriteString("reason", row.Hardware.Obstacle);
                json.WriteEndObject();
            }
        }
        json.WriteEndArray();
    });

    private static string ToTable(List<Row> rows)
    {
        var table = new TextTable(
            ["backend", "index", .. Throughput.All.SelectMany(work => new[] { $"{work.Name} edges/s", "x cpu" }), "device"])
        {
            RightAligned = [.. Enumerable.Range(2, 2 * Throughput.All.Count)],
        };
        foreach (var (hardware, rates) in rows)
        {
            var cells = rates.SelectMany((rate, i) =>
                new[] { Text.Scientific(rate, 3), double.IsFinite(rate) ? Text.Number(rate / rows[0].Rates[i], 3) : "-" });
            table.Add([hardware.Backend, HardwareReport.Index(hardware), .. cells, hardware.Name]);
        }
        return table + Environment.NewLine + string.Concat(
            Throughput.All.Select(work => $"{work.Name}: bboltz {work.Command}{Environment.NewLine}"));
    }

    private sealed record Row(DeviceInfo Hardware, double[] Rates);
}
