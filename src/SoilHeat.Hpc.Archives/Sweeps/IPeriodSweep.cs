using SoilHeat.Hpc.Archives.Methods;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>Runs a sweep's sets on one period of a site, in the way that the method declares.</summary>
internal interface IPeriodSweep
{
    SweepJob Job { get; }

    /// <summary>A set that can run, with the settings that the method reads and its notes.</summary>
    MethodInput Trial { get; }

    /// <summary>Why a set could not run, if any could not.</summary>
    string? Refusal { get; }

    /// <summary>Adds to each set's tally. Progress is the number of sets just finished.</summary>
    void Score(Tally[] tallies, Action<double> progress);

    /// <summary>The quantiles of the first sets. Progress counts each set twice.</summary>
    FluxBand Band(int draws, Action<double> progress);
}
