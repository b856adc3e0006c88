using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>45 days of the simulated moist station, into which a fault of random size and place is put.</summary>
internal sealed class FaultyStation
{
    public const int Day = 48;
    public const int Steps = 45 * Day;

    private static readonly Dictionary<string, double[]> Sample = Repository.ReadColumns(
        "samples/stations/uniform_moist.csv"
    );

    private readonly Random _random;
    private readonly Dictionary<string, double[]> _columns = [];

    /// <param name="seed">Chooses the days and the fault.</param>
    /// <param name="witnesses">The columns beside the plate.</param>
    public FaultyStation(int seed, string[] witnesses)
    {
        _random = new(seed);
        var first = _random.Next(1, 14) * Day;
        foreach (var name in witnesses.Append("G_1_1_1"))
        {
            _columns[name] = Sample[name][first..(first + Steps)];
        }

        Truth = Sample["TRUE_G0"][first..(first + Steps)];
    }

    public double[] Truth { get; }

    /// <summary>The steps that the fault touches.</summary>
    public Range Stretch { get; private set; }

    public string Description { get; private set; } = "";

    private double[] Plate => _columns["G_1_1_1"];

    public (MethodResult Result, IReadOnlyList<Note> Notes) Process()
    {
        DateTime[] starts = [.. Enumerable.Range(0, Steps).Select(n => MadeUp.Time(n))];
        var arrays = new StationArrays(
            "site",
            starts,
            [.. _columns.Select(one => new StationColumn(one.Key, one.Value))]
        );
        var settings = new SiteSettings
        {
            PlateDepthMetres = 0.08,
            Diffusivity = 4e-7,
            Stamp = Stamp.Start,
        };
        var station = Station.FromArrays(arrays, settings);
        return (station.Process().Methods[0], station.Notes);
    }

    public void Put(string fault)
    {
        Action put = fault switch
        {
            "stuck" => Stick,
            "code" => WriteCodes,
            "calibration" => Calibrate,
            "flagged" => SpoilAndFlag,
            "sign" => Reverse,
            "plate clock" => () => ShiftClock(["G_1_1_1"]),
            "logger clock" => () => ShiftClock([.. _columns.Keys]),
            "scale" => Rescale,
            "offset" => Offset,
            "dropout" => DropReplicate,
            "rain" => Rain,
            _ => throw new ArgumentException(fault),
        };
        put();
    }

    /// <summary>Evenly spread in its logarithm.</summary>
    private double Between(double low, double high) => low * Math.Pow(high / low, _random.NextDouble());

    private int EitherWay() => 2 * _random.Next(2) - 1;

    /// <summary>
    /// One in five starts with the record or lasts to its end, unless it is too short to fill a window there.
    /// </summary>
    private int[] Place(double shortestDays, double longestDays, FormattableString what)
    {
        var length = Math.Max(1, (int)(Between(shortestDays, longestDays) * Day));
        var from = _random.Next(10) switch
        {
            0 when length > 1.5 * Day => 0,
            1 when length > 1.5 * Day => Steps - length,
            _ => _random.Next(Day, Steps - length - Day),
        };
        Stretch = from..(from + length);
        Description = $"{FormattableString.Invariant(what)} at {Stretch}";
        return [.. Enumerable.Range(from, length)];
    }

    private void Change(int[] steps, Func<int, double> value)
    {
        foreach (var n in steps)
        {
            Plate[n] = Math.Round(value(n), 3);
        }
    }

    private void Stick()
    {
        var readsZero = _random.Next(3) == 0;
        var steps = Place(0.1, 10, $"stuck, at zero {readsZero}");
        var value = readsZero ? 0 : Plate[steps[0]];
        Change(steps, _ => value);
    }

    private void WriteCodes()
    {
        var code = _random.GetItems<double>([-99, -99.9, -99.99, 99.9, -88], 1)[0];
        var share = Between(0.03, 2);
        var steps = Place(0.05, 5, $"code {code} on a share of {share:F2}");
        Change(steps, n => _random.NextDouble() < share ? code : Plate[n]);
    }

    private void Calibrate()
    {
        var interval = _random.GetItems<int>([4, 6, 8, 12, 24], 1)[0];
        var height = Between(interval < 24 ? 8 : 25, 200);
        var decay = 0.3 * _random.NextDouble();
        var steps = Place(3, 12, $"pulses of {height:F0} every {interval}, decay {decay:F2}");
        Change(steps, n => Plate[n] + height * Math.Pow(decay, (n - steps[0]) % interval));
    }

    private void SpoilAndFlag()
    {
        var error = EitherWay() * Between(5, 100);
        var name = _random.GetItems<string>(["qc_G_1_1_1", "G_1_1_1_QC", "G_QF_1_1_1", "finalQF"], 1)[0];
        var steps = Place(0.02, 8, $"an error of {error:F0}, flagged by {name}");
        Change(steps, n => Plate[n] + error * _random.NextDouble());
        _columns[name] = new double[Steps];
        _columns[name].AsSpan(Stretch).Fill(1);
    }

    private void Reverse() => Change(Place(0.25, 25, $"reversed"), n => -Plate[n]);

    private void ShiftClock(string[] columns)
    {
        var shift = EitherWay() * _random.Next(4, 17);
        var steps = Place(2.5, 14, $"{shift} steps late");
        foreach (var values in columns.Select(name => _columns[name]))
        {
            double[] sound = [.. values];
            foreach (var n in steps)
            {
                values[n] = sound[(n - shift + Steps) % Steps];
            }
        }
    }

    private void Rescale()
    {
        var factor = Math.Pow(Between(2, 8), EitherWay());
        Change(Place(1, 14, $"times {factor:F2}"), n => factor * Plate[n]);
    }

    private void Offset()
    {
        var offset = EitherWay() * Between(30, 150);
        var length = (int)(Between(0.03, 5) * Day);
        var from = _random.Next(Day, Steps - length - Day);
        Stretch = from..(from + length);
        Description = $"an offset of {offset:F0} at {Stretch}";
        Change([.. Enumerable.Range(from, length)], n => Plate[n] + offset);
    }

    private void DropReplicate()
    {
        var spread = Between(0.05, 0.35);
        var bias = Between(1, 10);
        var steps = Place(0.02, 20, $"a replicate {spread:F2} and {bias:F0} off drops out");
        var other = Array.ConvertAll(Plate, flux => (1 + spread) * flux + bias);
        Change([.. Enumerable.Range(0, Steps)], n => (1 - spread) * Plate[n] - bias);
        other.AsSpan(steps[0], steps.Length).Fill(double.NaN);
        _columns["G_2_1_1"] = other;
    }

    private void Rain()
    {
        var millimetres = Between(12, 60);
        var pulse = EitherWay() * 2 * millimetres;
        var steps = Place(0.125, 0.126, $"{millimetres:F0} mm of rain");
        Change(steps, n => Plate[n] + pulse * Math.Pow(0.5, Math.Abs(n - steps[1])));
        _columns["P"] = new double[Steps];
        _columns["P"].AsSpan(steps[0], 2).Fill(millimetres / 2);
    }
}
