using System.Text;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>A config with a table per site. What no file can tell, such as a depth, is left as a comment to fill in.</summary>
internal sealed class StarterConfig
{
    private readonly StringBuilder _text = new();

    public StarterConfig(IReadOnlyList<Assignment> given)
    {
        _text.Append(
            Invariant(
                $"# The keys are the site options of `soilheat process --help`. Depths are in metres.\nversion = {ConfigFile.Version}\n\n[defaults]\n"
            )
        );
        _text.AppendJoin("", given.Select(option => $"{option.Setting.Name} = {Quoted(option.Text)}\n"));
        _text.Append(
            given.Any(option => option.Setting.Name == "diffusivity")
                ? ""
                : "# diffusivity = 5e-7  # m²/s: 2e-7 dry, 1e-6 wet sand; or \"auto\" or \"moisture\"\n"
        );
    }

    public void Add(Station station)
    {
        var data = station.Periods[0];
        _text.Append($"\n[sites.{Quoted(station.Name)}]\n".AsSpan());
        _text.Append(
            data.Plate is { } plate ? $"# plate = {List(plate.Flux.Source.Split(", "))}\n" : "# plate = [\"COLUMN\"]\n"
        );
        _text.Append(
            data.Plate?.TableDepth is { } depth ? Invariant($"plate-depth = {depth}\n")
            : data.Settings.PlateDepthMetres is null ? "# plate-depth = DEPTH\n"
            : ""
        );
        foreach (
            var (role, known) in new[] { (Role.SoilTemperature, data.Temperatures), (Role.SoilWater, data.Waters) }
        )
        {
            var located = known
                .Where(level => level.Depth > 0)
                .SelectMany(level =>
                    level.Series.Source.Split(", ").Select(column => Invariant($"{column}@{level.Depth}"))
                )
                .ToArray();
            var found = station
                .Table.Columns.Where(column => column.Quantity == role.Quantity)
                .Select(column => $"{column.Name}@DEPTH")
                .ToArray();
            _text.Append(
                located.Length > 0 ? $"{role.Option} = {List(located)}\n"
                : found.Length > 0 ? $"# {role.Option} = {List(found)}\n"
                : ""
            );
        }

        _text.AppendJoin(
            "",
            station.Notes.Where(note => note.IsWarning).Select(note => $"# warning: {Wording.Plain(note.Text)}\n")
        );
    }

    public override string ToString() => _text.ToString();

    private static string Quoted(string text) =>
        $"\"{Wording.Plain(text).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items.Select(Quoted))}]";
}
