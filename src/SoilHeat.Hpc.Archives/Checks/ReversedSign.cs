namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>A plate that falls as net radiation rises or, without that, is lowest in the afternoon.</summary>
internal sealed class ReversedSign() : Check<PlateGroup>("sign")
{
    private const double PeakHour = 14;

    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        var time = group.Period.Time;
        var plate = group.Mean;
        var line = group.NetRadiation is null ? default : LineFit.Of(group.NetRadiation.Values, plate.Values);
        var isByRadiation = line.Count >= time.PerDay * 0.8;
        if (!isByRadiation && time.PerDay >= 8)
        {
            line = LineFit.Of(AfternoonWave(time), plate.Values);
        }

        if (line.Count >= Math.Max(12, time.PerDay * 0.8) && line.Correlation < -0.25)
        {
            var evidence = isByRadiation
                ? "falls as net radiation rises"
                : "is lowest in the afternoon, if the clock is local";
            var otherSign = group.Period.Settings.PlateSign == PlateSign.Up ? "down" : "up";
            var reason = Invariant(
                $"{plate.Source} {evidence} (r = {line.Correlation:F2}), so its sign looks reversed."
            );
            yield return new(plate.Source, reason, $"If so, pass --plate-sign {otherSign}.");
        }
    }

    private static double[] AfternoonWave(TimeAxis time)
    {
        var wave = new double[time.Count];
        var day = time.PerDay;
        for (var n = 0; n < wave.Length; n++)
        {
            wave[n] = n < day ? Math.Cos((time.HourOf(n) - PeakHour) / 24 * Math.Tau) : wave[n - day];
        }

        return wave;
    }
}
