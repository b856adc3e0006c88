using System.Numerics;
using SoilHeat.Hpc.Kernels.Simd;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>
/// WBZ12-S as a method. The flux at the target is each day's mean plus one daily sinusoid. A change of that sinusoid at
/// midnight reaches the plate with a transient, so each day's change is fitted to what the earlier ones leave unexplained.
/// </summary>
internal static class DailySinusoids
{
    // By then a transient is below a thousandth of its wave.
    private const int MemoryDays = 10;

    public static double[] Flux(MethodInput input)
    {
        input.RequireDailyWave();
        input.Flags.ByDay = true;
        var (plate, distance) = (input.Plate(), input.PlateDepth - input.Target);
        return distance >= 0
            ? input.Soil.WithDiffusivity(input.Target + distance / 2, diffusivity =>
                Solve(input, plate, distance, diffusivity)
            )
            : throw new InputException("The target lies below the plate. Lower --target-depth, or use --method wbz12.");
    }

    // A wave a·sin + b·cos is kept as the complex number a + ib.
    private static double[] Solve(MethodInput input, double[] plate, double distance, double diffusivity)
    {
        var (time, day) = (input.Time, input.Time.PerDay);
        var seconds = Enumerable.Range(0, MemoryDays * day).Select(n => (n + 0.5) * time.Step.TotalSeconds).ToArray();
        Wave[] waves = [new(1), new(1, Math.PI / 2)];
        var onset = Array.ConvertAll(waves, wave =>
            SinusoidPlan.FluxAtDepth(wave, distance, diffusivity, input.Engine).Run(seconds, input.Cancellation)
        );
        var steady = Array.ConvertAll(waves, wave =>
            Array.ConvertAll(seconds, PeriodicSoil.TemperatureAt(wave, distance, diffusivity).At)
        );
        var transient = onset.Zip(steady, (whole, lasting) => whole.Zip(lasting, (a, b) => a - b).ToArray()).ToArray();
        var (flux, lingering, wave) = (
            new double[plate.Length],
            new double[plate.Length + seconds.Length],
            Complex.Zero
        );
        foreach (var (from, to, fitFrom) in CalendarDay.Of(time))
        {
            // The first day and any part of a day are taken as steady.
            var isSteady = from == 0 || to - from < day;
            var phase = (int)(time.HourOf(fitFrom) / 24 * day);
            var basis = Array.ConvertAll(isSteady ? steady : onset, series => series[phase..(phase + day)]);
            var rest = plate[fitFrom..(fitFrom + day)];
            Rows.AddScaled(rest, -1, lingering.AsSpan(fitFrom));
            Rows.AddScaled(rest, -wave.Real, steady[0].AsSpan(phase));
            Rows.AddScaled(rest, -wave.Imaginary, steady[1].AsSpan(phase));
            var (mean, change) = Fit(rest, basis[0], basis[1]);
            wave += change;
            if (!isSteady)
            {
                Rows.AddScaled(lingering.AsSpan(from, seconds.Length), change.Real, transient[0]);
                Rows.AddScaled(lingering.AsSpan(from, seconds.Length), change.Imaginary, transient[1]);
            }

            for (var n = from; n < to; n++)
            {
                flux[n] = mean + wave.Magnitude * Math.Sin((phase + n - fitFrom + 0.5) / day * Math.Tau + wave.Phase);
            }
        }

        return flux;
    }

    private static (double Mean, Complex Wave) Fit(double[] values, double[] a, double[] b)
    {
        var (ab, ay, by) = (LineFit.Of(a, b), LineFit.Of(a, values), LineFit.Of(b, values));
        var (constant, onA, onB) = ab.Plane(ay.Y, ay.XY, by.XY);
        return (constant, new(onA, onB));
    }
}
