using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>Whatever the fault's size and place, QC 0 means a usable number, and most sound steps keep it.</summary>
public sealed class RandomFaultTests
{
    /// <summary>The environment can ask for more, after a change to a check.</summary>
    private static readonly int Seeds = int.TryParse(
        Environment.GetEnvironmentVariable("SOILHEAT_FAULT_SEEDS"),
        out var seeds
    )
        ? seeds
        : 100;

    public static MatrixTheoryData<string, string> Faults =>
        new(
            [
                "stuck",
                "code",
                "calibration",
                "flagged",
                "sign",
                "plate clock",
                "logger clock",
                "scale",
                "offset",
                "dropout",
                "rain",
            ],
            ["NETRAD TS_1_1_1", "NETRAD"]
        );

    [Theory]
    [MemberData(nameof(Faults))]
    public void Steps_with_qc_0_are_near_the_truth(string fault, string witnesses)
    {
        var failures = new List<string>();
        for (var seed = 0; seed < Seeds; seed++)
        {
            var station = new FaultyStation(seed, witnesses.Split(' '));
            station.Put(fault);
            var (result, notes) = station.Process();
            var steps = Enumerable.Range(0, FaultyStation.Steps).ToArray();
            var good = Array.FindAll(steps, n =>
                result.Quality[n] == Quality.Measured && !double.IsNaN(result.Flux[n])
            );
            var rmse = Math.Sqrt(good.Sum(n => Math.Pow(result.Flux[n] - station.Truth[n], 2)) / good.Length);
            var sound = steps.Except(steps[station.Stretch]).ToArray();
            var kept = (double)good.Intersect(sound).Count() / sound.Length;

            // Beside net radiation alone, nothing shows on which side of a lasting step the gain is right.
            var (from, length) = station.Stretch.GetOffsetAndLength(FaultyStation.Steps);
            const int Window = 3 * FaultyStation.Day / 2;
            var lasts = from < Window || from + length > FaultyStation.Steps - Window;
            var isUndecidable = lasts && fault == "scale" && witnesses == "NETRAD";
            var saysSo = SaysUndecided(notes, from < Window ? from + length : from);
            if (!(rmse <= 8 && kept >= 0.7) && !(isUndecidable && saysSo))
            {
                var said = string.Join(" | ", notes.Select(note => note.Text[..Math.Min(110, note.Text.Length)]));
                failures.Add($"Seed {seed}, {station.Description}: RMSE {rmse:F1}, {kept:P0} kept. {said}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} failed.\n{string.Join('\n', failures.Take(7))}");
    }

    [Theory]
    [InlineData("NETRAD TS_1_1_1")]
    [InlineData("NETRAD")]
    [InlineData("TS_1_1_1")]
    [InlineData("H")]
    public void Sound_stations_draw_no_finding(string witnesses)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var (result, notes) = new FaultyStation(seed, witnesses.Split(' ')).Process();
            Assert.Empty(notes);

            // The first day warms up, and the last two steps lack their look-ahead.
            Assert.Equal(FaultyStation.Steps - 50, result.Quality.Count(Quality.Measured));
        }
    }

    /// <summary>Whether a note says that the plate changed within a day of a step, and blames neither side.</summary>
    private static bool SaysUndecided(IEnumerable<Note> notes, int step) =>
        Enumerable
            .Range(step - FaultyStation.Day, 2 * FaultyStation.Day)
            .Select(near => $"after {MadeUp.Stamp(near, "yyyy-MM-dd HH:mm")}")
            .Any(date => notes.Any(note => note.Text.Contains(date) && note.Text.Contains("Nothing shows which side")));
}
