using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>Readings at an instant, of a daily sinusoid whose means are known in closed form.</summary>
public sealed class SampleTests : Workspace
{
    private const double PerStep = Math.Tau / 48;

    private static double[] Means => [.. Enumerable.Range(0, Steps).Select(Mean)];

    [Fact]
    public void Samples_become_means()
    {
        Write("a.dat", Logger("G", "Smp", n => $"{AtEnd(n)}"));
        var flux = Echo("~/a.dat").Succeeds("G as sampled at an instant").Table["G0_WBZ12"];
        Near.Equal(Means.AsSpan(3..^3), flux.AsSpan(3..^3), 1e-3);

        // The ends have fewer neighbours. Taken as a mean, a sample is up to 2.6 W/m² off.
        Near.Equal(Means, flux, 0.3);
    }

    [Fact]
    public void Sampled_thermometers_give_the_storage_that_averaged_ones_do()
    {
        double[] Flux(string processing, Func<int, double> wave)
        {
            Write("a.dat", Logger("G,TS", $"Avg,{processing}", n => $"{Mean(n)},{15 + wave(n) / 8}"));
            return Run(
                "process ~/a.dat --plate-depth 0.08 --method calorimetric --soil-temperature TS@0.04 --heat-capacity 2.2e6 --out -"
            ).Table["G0_CALORIMETRIC"][4..^4];
        }

        Near.Equal(Flux("Avg", Mean), Flux("Smp", AtEnd), 0.002);
    }

    [Fact]
    public void Samples_become_means_before_they_are_averaged()
    {
        Write("a.dat", Logger("G", "Smp", n => $"{AtEnd(n)}"));
        double[] hourly = [.. Means.Chunk(2).Select(pair => pair.Average())];
        Near.Equal(hourly.AsSpan(2..^2), Echo("~/a.dat --step 1h").Table["G0_WBZ12"].AsSpan(2..^2), 1e-3);
    }

    [Fact]
    public void A_spike_is_removed_and_not_spread()
    {
        Write("a.dat", Logger("G", "Smp", n => $"{AtEnd(n) + (n == 100 ? 150 : 0)}"));
        var table = Echo("~/a.dat").Table;
        Near.Equal(Means, table["G0_WBZ12"], 0.6);
        Assert.Equal([0, 1, 0], table["G0_WBZ12_QC"][99..102]);
    }

    [Fact]
    public void Each_file_keeps_its_own_way()
    {
        Write("in/a_2023.dat", Logger("G", "Avg", n => $"{Mean(n)}").Edited(lines => lines.RemoveRange(104, 92)));
        Write("in/a_2024.dat", Logger("G", "Smp", n => $"{AtEnd(n)}").Edited(lines => lines.RemoveRange(4, 100)));
        var flux = Echo("~/in").Table["G0_WBZ12"];
        Near.Equal(Means.AsSpan(..100), flux.AsSpan(..100), 1e-3);
        Near.Equal(Means, flux, 0.3);
    }

    [Fact]
    public void A_table_that_stores_its_eddy_fluxes_as_samples_holds_means()
    {
        Write("a.dat", Logger("G,LE", "Smp,Smp", n => $"{Plate(n)},{2 * Plate(n)}"));
        FormatTests.IsClean(Echo("~/a.dat"));
    }

    [Fact]
    public void A_simulation_of_point_samples_takes_them_as_they_are()
    {
        string Simulated(string processing)
        {
            Write("a.dat", Logger("G", processing, n => $"{AtEnd(n)}"));
            return Run(
                    "simulate ~/a.dat --surface-flux G --depth 0.05 --diffusivity 4e-7 --conductivity 1 --sampling points --out -"
                )
                .Succeeds()
                .Output;
        }

        Assert.Equal(Simulated("Avg"), Simulated("Smp"));
    }

    private static double AtEnd(int n) => 40 * Math.Cos(PerStep * (n + 1 - 28));

    private static double Mean(int n) =>
        40 * (Math.Sin(PerStep * (n + 1 - 28)) - Math.Sin(PerStep * (n - 28))) / PerStep;

    private static string Logger(string columns, string processing, Func<int, FormattableString> cells) =>
        Lines($"TOA5,s,CR1000\nTIMESTAMP,{columns}\nTS,\n,{processing}", n =>
            $"{Stamp(n + 1, "yyyy-MM-dd HH:mm:ss")},{cells(n)}"
        );
}
