using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using BranchingBoltzmann.Gpu.Devices;

namespace BranchingBoltzmann.Cli.Options;

/// <summary>
/// What <c>devices</c>, <c>validate</c> and <c>bench</c> share: the choice of format, and how they name a device.
/// </summary>
internal sealed class HardwareReport
{
    private readonly ValueOption<string> format = new(
        "--format", "name", "table (default) or json.", text => Values.Word(text, "table", "json"));

    public HardwareReport(Command command) => command.Add(format);

    public static string Index(DeviceInfo device) => device.Index?.ToString(CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Opens an object, with the fields that say which device it is about.</summary>
    public static void StartEntry(Utf8JsonWriter json, DeviceInfo device)
    {
        json.WriteStartObject();
        json.WriteString("backend", device.Backend);
        Number(json, "index", device.Index);
        json.WriteString("device", device.Name.Length > 0 ? device.Name : null);
    }

    public static void Number(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number)) json.WriteNumber(name, number);
        else json.WriteNull(name);
    }

    public bool IsJson(ParseResult parsed) => "json".Equals(format.Read(parsed), StringComparison.OrdinalIgnoreCase);
}
