using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace BranchingBoltzmann.Cli.Output;

/// <summary>The JSON that every command prints.</summary>
internal static class Json
{
    /// <summary>Goes up only if a field changes its meaning; new fields and values leave it.</summary>
    public const int Format = 1;

    private const int Chunk = 1 << 14;

    /// <summary>An object with its format and the program's version, and then the caller's fields.</summary>
    public static string Write(Action<Utf8JsonWriter> fields) => Text.Collect(text => Write(text, (json, _) => fields(json)));

    /// <summary>The same for a long object. Its second argument marks a place where the text so far may go out.</summary>
    public static void Write(TextWriter text, Action<Utf8JsonWriter, Action> fields)
    {
        var buffer = new ArrayBufferWriter<byte>();

        // The relaxed encoder leaves units such as m³ readable. It still escapes control characters.
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var json = new Utf8JsonWriter(buffer, options);
        json.WriteStartObject();
        json.WriteNumber("format", Format);
        json.WriteString("version", Application.Version);
        fields(json, () =>
        {
            if (json.BytesPending + buffer.WrittenCount > Chunk) PassOn();
        });
        json.WriteEndObject();
        PassOn();
        text.WriteLine();

        void PassOn()
        {
            json.Flush();
            text.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
            buffer.ResetWrittenCount();
        }
    }
}
