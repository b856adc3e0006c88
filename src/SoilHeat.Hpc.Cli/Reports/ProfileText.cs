using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Checks;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>The audit of a site's thermometers and plates, for the terminal.</summary>
internal static class ProfileText
{
    /// <summary>A table for each period that has a profile to audit.</summary>
    public static string Describe(Station station)
    {
        var text = "";
        foreach (var period in station.Periods)
        {
            if (ProfileAudit.Of(period) is { Fit: { } fit } audit)
            {
                var since = station.Periods.Length > 1 ? $" from {Wording.Time(period.Time.Start)}" : "";
                string[] header = ["sensor", "stated m", "behaves as m", "offset K", "of implied flux"];
                text += Invariant($"  Profile{since}: the daily wave's damping depth is {fit.DampingDepth:F3} m\n");
                text += Terminal.Table([header, .. audit.Sensors.Select(Cells)], "    ");
            }
        }

        return text;
    }

    private static string[] Cells(AuditedSensor audited) =>
        [
            Wording.Plain(audited.Sensor.Name),
            Terminal.Number(audited.Sensor.Depth, "0.000"),
            Terminal.Number(audited.ApparentDepth, "0.000;-0.000;0.000"),
            Terminal.Number(audited.Offset, "+0.00;-0.00;0.00"),
            Terminal.Number(audited.Gain, "0%"),
        ];
}
