using SoilHeat.Hpc.Archives;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>A station from arrays is the station that a file with the same rows gives.</summary>
public sealed class ArrayStationTests : Workspace
{
    private static readonly SiteSettings Settings = new() { PlateDepthMetres = 0.08, Diffusivity = 4e-7 };

    private static DateTime[] Starts => [.. Enumerable.Range(0, Steps).Select(n => Time(n))];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Screening_flags_and_notes_are_those_of_a_file()
    {
        static double Faulty(int n) =>
            n switch
            {
                70 => 390,
                90 => -9999,
                110 => 5000,
                _ => Plate(n),
            };
        static double Kelvin(int n) => n == 150 ? 273 : 275 + n % 7 / 8.0;
        int[] rows = [.. Enumerable.Range(0, Steps).Where(n => n is < 120 or > 130)];
        double[] plate = [.. rows.Select(Faulty)];
        var arrays = new StationArrays(
            "a",
            rows.Select(n => Time(n)).ToArray(),
            [new("G", plate), new("TS", rows.Select(Kelvin).ToArray())]
        )
        {
            Ends = rows.Select(n => Time(n + 1)).ToArray(),
        };
        Write("a.csv", AmeriFlux(("G", Faulty), ("TS", Kelvin)).Edited(lines => lines.RemoveRange(121, 11)));

        var fromFile = Station.Read([PathOf("a.csv")], Settings, null, Token);
        var fromArrays = Station.FromArrays(arrays, Settings, null, Token);
        var expected = fromFile.Process(null, Token).Methods[0];
        var actual = fromArrays.Process(null, Token).Methods[0];
        Assert.Equal(new TimeAxis(Start, TimeSpan.FromMinutes(30), Steps), fromArrays.Time);
        Assert.Contains(fromArrays.Notes, note => note.Text.Contains("1 spike"));
        Assert.Equal(fromFile.Notes, fromArrays.Notes);
        Assert.Equal(expected.Flux, actual.Flux);
        Assert.Equal(expected.Quality, actual.Quality);
        Assert.Equal(11, actual.Flux.Count(double.IsNaN));
        Assert.Equal(rows.Select(Faulty), plate);
    }

    [Fact]
    public void Lone_stamps_follow_the_setting_and_units_are_heeded()
    {
        var arrays = new StationArrays("a", Starts, [new("G", Plates)]);
        Assert.Equal(Time(-1), Station.FromArrays(arrays, Settings, null, Token).Time.Start);
        var asStarts = Settings with { Stamp = Archives.Stamp.Start };
        Assert.Equal(Start, Station.FromArrays(arrays, asStarts, null, Token).Time.Start);
        Assert.Contains("must be in W/m²", Refusal(arrays with { Columns = [new("G", Plates, "MJ m-2")] }));
    }

    [Fact]
    public void Arrays_that_make_no_table_are_refused()
    {
        var arrays = new StationArrays("a", Starts, [new("G", Plates)]);
        Assert.Contains("191 values for 192 times", Refusal(arrays with { Columns = [new("G", Plates.AsMemory(1))] }));
        Assert.Contains("191 ends for 192 times", Refusal(arrays with { Ends = Starts.AsMemory(1) }));
        Assert.Contains("line 1", Refusal(arrays with { Times = new DateTime[Steps] }));
    }

    private static string Refusal(StationArrays arrays) =>
        Assert.Throws<InputException>(() => Station.FromArrays(arrays, Settings, null, Token)).Message;
}
