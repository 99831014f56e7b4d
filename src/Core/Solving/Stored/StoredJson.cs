using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Solving.Stored;

/// <summary>
/// How this folder's records, and no others, are written: by property name, with every bit of each number.
/// </summary>
internal static class StoredJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        DefaultBufferSize = 1 << 16,
        RespectNullableAnnotations = true,
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static void Write<T>(Stream stream, T value) => JsonSerializer.Serialize(stream, value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException();

    public static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(Sha256.Of(bytes));

    public static string Hash(string text) => Hash(Encoding.UTF8.GetBytes(text));
}
