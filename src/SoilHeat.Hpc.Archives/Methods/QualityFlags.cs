using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Gathers the flags of every series that a method reads, and works out which results they touch.</summary>
internal sealed class QualityFlags(SiteData data)
{
    /// <summary>Earlier steps that a result reads directly.</summary>
    public int Behind { get; set; }

    /// <summary>Later steps that it reads.</summary>
    public int Ahead { get; set; }

    /// <summary>The method remembers the past, so it needs time to settle after the start and after a long gap.</summary>
    public bool Settles { get; set; }

    /// <summary>A result reads its whole calendar day.</summary>
    public bool ByDay { get; set; }

    // Made on first use: a sweep asks many sets only for their settings.
    private byte[] Inputs => field ??= new byte[data.Time.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Include(byte[] flags)
    {
        var inputs = Inputs;
        for (var n = 0; n < inputs.Length; n++)
        {
            inputs[n] = Math.Max(inputs[n], flags[n]);
        }
    }

    /// <summary>The flags of the results, which become NaN where an input is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Quality[] Apply(double[] flux)
    {
        var (flags, frozen) = (Spread(Behind, Ahead), data.Frozen);
        var quality = new Quality[flux.Length];
        for (var n = 0; n < flux.Length; n++)
        {
            flux[n] = flags[n] == StepFlag.Missing ? double.NaN : flux[n];
            quality[n] = frozen[n] ? Quality.Frozen : (Quality)Math.Min(flags[n], StepFlag.Edge);
        }

        return quality;
    }

    /// <summary>
    /// For each step, the shortest look-ahead at which its result would be flagged. One mask then serves a whole sweep.
    /// </summary>
    public double[] Room()
    {
        var (flags, room) = (Spread(0, 0), new double[Inputs.Length]);
        for (int n = room.Length - 1, run = 0; n >= 0; n--)
        {
            run = Inputs[n] == 0 ? run + 1 : 0;
            room[n] = flags[n] == 0 && !data.Frozen[n] ? run : 0;
        }

        return room;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] Spread(int behind, int ahead)
    {
        var (flags, day) = ((byte[])Inputs.Clone(), data.Time.PerDay);
        var midnight = data.Time.IndexFrom(data.Time.Start.Date.AddDays(1)) % day;

        void Raise(int from, int to, byte level)
        {
            if (ByDay)
            {
                (from, to) = (from - (from - midnight + 2 * day) % day, to + (midnight - to % day + day) % day);
            }

            foreach (ref var flag in flags.AsSpan(Math.Clamp(from, 0, flags.Length)..Math.Clamp(to, 0, flags.Length)))
            {
                flag = Math.Max(flag, level);
            }
        }

        Raise(0, Math.Max(behind, Settles ? day : 0), StepFlag.Edge);
        Raise(flags.Length - ahead, flags.Length, StepFlag.Edge);
        for (int from = 0, to; Inputs.AsSpan(from).IndexOfAnyExcept((byte)0) is >= 0 and var skip; from = to)
        {
            var level = Inputs[from += skip];
            to = Inputs.AsSpan(from).IndexOfAnyExcept(level) is >= 0 and var length ? from + length : flags.Length;
            var settling =
                level == StepFlag.Missing && Settles
                    ? from == 0
                        ? day
                        : Math.Min(to - from, day)
                    : 0;
            Raise(from - ahead, to + Math.Max(behind, settling), Math.Min(level, StepFlag.Edge));
        }

        return flags;
    }
}
