using System.Numerics;
using ILGPU;
using static SoilHeat.Hpc.Kernels.Ilgpu.ColumnKernel;
using static SoilHeat.Hpc.Kernels.Ilgpu.DeviceMath;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// A <see cref="ColumnPlan"/>, one pack of sets and one segment of time per thread. On a GPU a pack is one set. The
/// threads of a warp share every branch and every table.
/// </summary>
internal static class ColumnKernel<TPack, T>
    where TPack : unmanaged, IPack<TPack, T>
    where T : unmanaged, INumber<T>
{
    public static void Run(ColumnLaunch<T> job)
    {
        var thread = Grid.GlobalIndex.X;
        var threads = job.Segments * job.Packs;
        if (thread >= threads)
        {
            return;
        }

        var segment = thread / job.Packs;
        var pack = thread - segment * job.Packs;
        var sets = job.Sets.Cast<TPack>();
        var set = new Capacity(sets[pack], sets[job.Packs + pack], sets[2 * job.Packs + pack]);
        var column = new Column(
            LocalMemory.Allocate<TPack>(MaxLayers),
            LocalMemory.Allocate<TPack>(MaxLayers),
            LocalMemory.Allocate<TPack>(MaxLayers),
            LocalMemory.Allocate<TPack>(MaxLayers + 2)
        );
        var state = job.State.Cast<TPack>().SubView(thread);
        for (var i = 0; i < job.LayerCount; i++)
        {
            column.Temperature[i] = state[i * threads];
        }

        var flux = state[job.LayerCount * threads];
        var output = job.Output.Cast<TPack>();
        for (var from = 0; from < job.TickCount; from += Tile)
        {
            MissSums<TPack, T> sums = default;
            for (var n = segment * job.TickCount + from; n < segment * job.TickCount + from + Tile; n++)
            {
                var tick = job.Ticks.SubView(n * job.TickLength);
                var lastFlux = flux;
                flux = Advance(job, tick, set, column);
                var mean = TPack.All(tick[TickField.Share]) * (lastFlux + flux);
                if (job.Result == LaneResult.Series)
                {
                    output[n * job.Packs + pack] = mean;
                }
                else if (tick[TickField.StepsUntilGap] > job.Delay)
                {
                    sums = MissSums<TPack, T>.Add(
                        sums,
                        TPack.All(Real<T>(1)),
                        mean - TPack.All(tick[TickField.Target]),
                        TPack.All(tick[TickField.FirstCovariate]),
                        TPack.All(tick[TickField.SecondCovariate])
                    );
                }
            }

            if (job.Result == LaneResult.Sums)
            {
                var part = from / Tile * job.Segments + segment;
                var parts = output.SubView(part * SumKernel.SumsPerSet * job.Packs + pack);
                parts[0] = sums.Miss;
                parts[job.Packs] = sums.Absolute;
                parts[2 * job.Packs] = sums.Squared;
                parts[3 * job.Packs] = sums.WithFirst;
                parts[4 * job.Packs] = sums.WithSecond;
            }
        }

        state[job.LayerCount * threads] = flux;
        for (var i = 0; i < job.LayerCount; i++)
        {
            state[i * threads] = column.Temperature[i];
        }
    }

    // Gives the flux F, or 0 where the profile starts afresh.
    private static TPack Advance(ColumnLaunch<T> job, ArrayView<T> tick, Capacity set, Column column)
    {
        var observed = tick.SubView(TickField.Drivers + job.LayerCount);
        if (tick[TickField.Runs] > default(T))
        {
            Predict(job, tick, observed[0], set, column);
            return Correct(job, observed, TPack.All(tick[TickField.BottomRise]), column);
        }

        for (var i = 0; i < job.LayerCount; i++)
        {
            var layer = job.Layers[i];
            var upper = observed[layer.UpperSensor];
            column.Temperature[i] = TPack.All(Fma(layer.ShareOfLower, observed[layer.LowerSensor] - upper, upper));
        }

        return default;
    }

    // Thomas's algorithm, written so that nothing is subtracted. All that lies above layer i's lower face acts as one
    // conductance h[i] to one temperature:
    //   down  h[i] = m[i] + Above[i]·h[i−1]/(h[i−1] + Above[i])      Ratio[i] = Below[i]/(h[i] + Below[i])
    //         s[i] = (m[i]·T[i] + Above[i]·s[i−1])/(h[i] + Below[i]), from the top's temperature
    //   up    P[i] = s[i] + Ratio[i]·P[i+1], from 0 at the bottom
    private static void Predict(ColumnLaunch<T> job, ArrayView<T> tick, T top, Capacity set, Column column)
    {
        var one = Real<T>(1);
        var bottomRise = TPack.All(tick[TickField.BottomRise]);
        var kept = TPack.All(one);
        var source = TPack.All(top);
        var below = TPack.All(job.Layers[0].Above);
        column.Predicted[0] = source;
        for (var i = 0; i < job.LayerCount; i++)
        {
            ref var layer = ref job.Layers[i];
            var above = below;
            below = TPack.All(layer.Below);
            var driver = TPack.Clamp(TPack.All(tick[TickField.Drivers + i]) + set.Offset, default, one);
            var inertia = TPack.Fma(set.Slope, driver, set.Base) * TPack.All(layer.InertiaPerCapacity);
            var temperature = column.Temperature[i] - bottomRise;
            var held = TPack.Fma(above, kept, inertia);
            var perPivot = TPack.All(one) / (held + below);
            kept = held * perPivot;
            source = TPack.Fma(above, source, inertia * temperature) * perPivot;
            column.Inertia[i] = inertia;
            column.Ratio[i] = below * perPivot;
            column.Predicted[i + 1] = source;
        }

        TPack predicted = default;
        column.Predicted[job.LayerCount + 1] = predicted;
        for (var i = job.LayerCount; i > 0; i--)
        {
            predicted = TPack.Fma(column.Ratio[i - 1], predicted, column.Predicted[i]);
            column.Predicted[i] = predicted;
        }
    }

    // T′ = P + the interpolated misses, and F = Σ Counted·m·(T′ − T) + what leaves through the bottom.
    private static TPack Correct(ColumnLaunch<T> job, ArrayView<T> observed, TPack bottomRise, Column column)
    {
        TPack upperMiss = default;
        TPack missRise = default;
        TPack corrected = default;
        TPack stored = default;
        for (var i = 0; i < job.LayerCount; i++)
        {
            ref var layer = ref job.Layers[i];
            if (layer.HasOtherSensors == 1)
            {
                upperMiss = Miss(job, layer.UpperSensor, observed, column);
                missRise = Miss(job, layer.LowerSensor, observed, column) - upperMiss;
            }

            corrected = column.Predicted[i + 1] + TPack.Fma(TPack.All(layer.ShareOfLower), missRise, upperMiss);
            var counted = column.Inertia[i] * TPack.All(layer.Counted);
            stored = TPack.Fma(counted, corrected - column.Temperature[i] + bottomRise, stored);
            column.Temperature[i] = corrected;
        }

        return TPack.Fma(TPack.All(job.Layers[job.LayerCount - 1].Below), corrected, stored);
    }

    private static TPack Miss(ColumnLaunch<T> job, int sensor, ArrayView<T> observed, Column column)
    {
        var place = job.Sensors[sensor];
        var upper = column.Predicted[place.Upper];
        var predicted = TPack.Fma(TPack.All(place.Share), column.Predicted[place.Lower] - upper, upper);
        return TPack.All(observed[sensor]) - predicted;
    }

    /// <summary>A <see cref="ColumnSet"/> in each lane.</summary>
    private readonly record struct Capacity(TPack Base, TPack Slope, TPack Offset);

    /// <summary>A thread's own memory: T, m and Ratio for each layer, and P with both boundaries.</summary>
    private readonly record struct Column(
        ArrayView<TPack> Temperature,
        ArrayView<TPack> Inertia,
        ArrayView<TPack> Ratio,
        ArrayView<TPack> Predicted
    );
}
