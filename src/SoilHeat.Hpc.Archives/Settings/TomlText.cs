namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>Users' text as TOML values.</summary>
internal static class TomlText
{
    public static string Quoted(string text) =>
        $"\"{Wording.Plain(text).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items.Select(Quoted))}]";
}
