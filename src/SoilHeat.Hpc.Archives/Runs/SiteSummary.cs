using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Results;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>The figures of one series, with NaN for those that do not apply.</summary>
/// <param name="Name">A method, or <c>plate</c>.</param>
/// <param name="Coverage">The share of steps with a value.</param>
/// <param name="Unflagged">The share of steps with QC 0.</param>
/// <param name="Mean">W/m².</param>
/// <param name="Slope">Of the energy balance closure.</param>
/// <param name="RSquared">Of the same.</param>
internal sealed record SeriesSummary(
    string Name,
    double Coverage,
    double Unflagged,
    double Mean,
    double Slope,
    double RSquared
)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SeriesSummary Of(string name, double[] flux, Quality[]? quality, Closure? closure)
    {
        var (present, clean, sum) = (0.0, 0.0, 0.0);
        for (var n = 0; n < flux.Length; n++)
        {
            (present, clean, sum) = double.IsNaN(flux[n])
                ? (present, clean, sum)
                : (present + 1, clean + (quality?[n] == Quality.Measured ? 1 : 0), sum + flux[n]);
        }

        var line = closure?.With(flux) ?? default;
        double Rounded(double value) => Math.Round(value, 4);
        return new(
            name,
            Rounded(present / flux.Length),
            quality is null ? double.NaN : Rounded(clean / flux.Length),
            Rounded(sum / present),
            Rounded(line.Slope),
            Rounded(line.RSquared)
        );
    }
}

/// <summary>What became of one site: its figures, or why it failed.</summary>
internal sealed record SiteSummary(string Site, string? Failure = null)
{
    public const string PlateName = "plate";

    public string Start { get; init; } = "";

    public string End { get; init; } = "";

    public int Steps { get; init; }

    public string PlateColumns { get; init; } = "";

    public string PlateDepth { get; init; } = "";

    public string Diffusivity { get; init; } = "";

    /// <summary>The raw plate, if there is one, and then each method.</summary>
    public SeriesSummary[] Series { get; init; } = [];

    public Note[] Notes { get; init; } = [];

    public static SiteSummary Of(Station station, StationResult result)
    {
        var (closure, plates) = (
            Closure.Of(station.Record),
            station.Periods.Select(period => period.Plate?.Flux.Source).OfType<string>().Distinct().ToArray()
        );
        return new(station.Name)
        {
            Start = Wording.Time(station.Time.Start),
            End = Wording.Time(station.Time.End),
            Steps = station.Time.Count,
            PlateColumns = string.Join(" then ", plates),
            PlateDepth = string.Join(" then ", result.PlateDepths.Select(depth => Invariant($"{depth}"))),
            Diffusivity = string.Join(" then ", result.Diffusivities),
            Series =
            [
                .. plates
                    .Take(1)
                    .Select(_ =>
                        SeriesSummary.Of(
                            PlateName,
                            station.Record.Joined(period => period.Plate?.Flux.Values),
                            null,
                            closure
                        )
                    ),
                .. result.Methods.Select(method =>
                    SeriesSummary.Of(method.Method, method.Flux, method.Quality, closure)
                ),
            ],
            Notes = [.. station.Notes, .. result.Notes],
        };
    }

    /// <summary>Null if the record has been edited out of shape.</summary>
    public static SiteSummary? FromJson(string site, JsonNode json)
    {
        static double Number(JsonNode? value) => (double?)value ?? double.NaN;
        try
        {
            return json is JsonObject && json["series"] is JsonArray series && json["notes"] is JsonArray notes
                ? new(site)
                {
                    Start = $"{json["start"]}",
                    End = $"{json["end"]}",
                    Steps = (int?)json["steps"] ?? 0,
                    PlateColumns = $"{json["plate"]}",
                    PlateDepth = $"{json["plate_depth_m"]}",
                    Diffusivity = $"{json["diffusivity_m2_s"]}",
                    Series =
                    [
                        .. series.Select(s => new SeriesSummary(
                            $"{s?["name"]}",
                            Number(s?["coverage"]),
                            Number(s?["qc0"]),
                            Number(s?["mean"]),
                            Number(s?["closure_slope"]),
                            Number(s?["closure_r2"])
                        )),
                    ],
                    Notes = [.. notes.Select(note => new Note((bool?)note?["warning"] ?? false, $"{note?["text"]}"))],
                }
                : null;
        }
        catch (Exception failure) when (failure is InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public static JsonValue? JsonNumber(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;

    public static JsonArray JsonNotes(IEnumerable<Note> notes) =>
        [.. notes.Select(note => new JsonObject { ["warning"] = note.IsWarning, ["text"] = note.Text })];

    public JsonObject ToJson() =>
        new()
        {
            ["start"] = Start,
            ["end"] = End,
            ["steps"] = Steps,
            ["plate"] = PlateColumns,
            ["plate_depth_m"] = PlateDepth,
            ["diffusivity_m2_s"] = Diffusivity,
            ["series"] = new JsonArray([
                .. Series.Select(series => new JsonObject
                {
                    ["name"] = series.Name,
                    ["coverage"] = JsonNumber(series.Coverage),
                    ["qc0"] = JsonNumber(series.Unflagged),
                    ["mean"] = JsonNumber(series.Mean),
                    ["closure_slope"] = JsonNumber(series.Slope),
                    ["closure_r2"] = JsonNumber(series.RSquared),
                }),
            ]),
            ["notes"] = JsonNotes(Notes),
        };

    /// <summary>This site's rows of summary.csv: one per method, or one for a failure.</summary>
    public Column[] ToRows()
    {
        var methods = Failure is null
            ? Array.FindAll(Series, series => series.Name != PlateName)
            : [new("", double.NaN, double.NaN, double.NaN, double.NaN, double.NaN)];
        var warnings = Notes.Where(note => note.IsWarning).Select(note => note.Text).ToArray();
        TextColumn Text(string name, string text) => new(name, Array.ConvertAll(methods, _ => text));
        NumberColumn Number(string name, Func<SeriesSummary, double> value) => new(name, [.. methods.Select(value)]);
        return
        [
            Text("site", Site),
            Text(
                "status",
                Failure is not null ? "failed"
                    : warnings.Length > 0 ? "warning"
                    : "ok"
            ),
            new TextColumn("method", Array.ConvertAll(methods, method => method.Name)),
            Text("start", Start),
            Text("end", End),
            Number("steps", _ => Steps),
            Number("coverage", method => method.Coverage),
            Number("qc0", method => method.Unflagged),
            Text("plate", PlateColumns),
            Text("plate_depth_m", PlateDepth),
            Text("diffusivity_m2_s", Diffusivity),
            Number("mean_w_m2", method => method.Mean),
            Number("closure_slope_plate", _ => Series is [{ Name: PlateName } plate, ..] ? plate.Slope : double.NaN),
            Number("closure_slope", method => method.Slope),
            Number("closure_r2", method => method.RSquared),
            Text("message", Failure ?? string.Join(' ', warnings)),
        ];
    }
}
