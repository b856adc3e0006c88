using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>
/// The JSON file beside each result that says how it was made. It holds no clock time, so reruns give the same bytes.
/// </summary>
internal static class RunRecord
{
    public const int Format = 1;

    private const string Suffix = ".run.json";

    public static string ToolVersion { get; } =
        typeof(RunRecord)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];

    public static string PathFor(string result) => result + Suffix;

    /// <summary>Earlier results are no inputs, even when they lie in a folder of inputs.</summary>
    public static bool IsResult(string path) => File.Exists(PathFor(path));

    /// <param name="result">The result's path.</param>
    /// <param name="hash">Its hash.</param>
    /// <param name="recipe">All that determines it.</param>
    /// <param name="findings">What was found on the way.</param>
    /// <param name="idly">As for <see cref="AtomicFile.Write"/>.</param>
    public static void Save(
        string result,
        string hash,
        JsonObject recipe,
        JsonNode? findings,
        Action<Action>? idly = null
    ) =>
        SaveJson(
            PathFor(result),
            new()
            {
                ["format"] = Format,
                ["soilheat"] = ToolVersion,
                ["recipe"] = recipe.DeepClone(),
                ["xxh64"] = hash,
                ["findings"] = findings,
            },
            idly: idly
        );

    /// <summary>
    /// The findings of a result that this version made from this recipe, and that is unchanged; otherwise null.
    /// </summary>
    public static JsonNode? IfCurrent(string result, JsonObject recipe) =>
        File.Exists(result)
        && LoadJson(PathFor(result)) is { } record
        && $"{record["format"]}" == $"{Format}"
        && $"{record["soilheat"]}" == ToolVersion
        && JsonNode.DeepEquals(record["recipe"], recipe)
        && $"{record["xxh64"]}" == AtomicFile.Hash(result)
            ? record["findings"]
            : null;

    public static void SaveJson(string path, JsonObject json, bool indented = true, Action<Action>? idly = null) =>
        AtomicFile.Write(
            path,
            stream =>
            {
                using var writer = new Utf8JsonWriter(
                    stream,
                    new()
                    {
                        Indented = indented,
                        NewLine = "\n",
                        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                    }
                );
                json.WriteTo(writer);
                writer.Flush();
                stream.WriteByte((byte)'\n');
            },
            idly
        );

    /// <summary>Null if the file is absent or is not a JSON object.</summary>
    public static JsonObject? LoadJson(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonNode.Parse(File.ReadAllBytes(path), documentOptions: new() { AllowDuplicateProperties = false })
                    as JsonObject
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
