namespace SoilHeat.Hpc.Archives;

/// <summary>Bounds on input, far above any real file, so that a damaged one is refused before memory fills.</summary>
internal static class Limits
{
    public const int LineLength = 1_000_000;
    public const int Columns = 20_000;
    public const int Steps = 20_000_000;
    public const int Years = 100;

    /// <summary>Steps for each row that was read, in a record of more than <see cref="FewSteps"/>.</summary>
    public const int StepsPerRow = 100;

    /// <summary>Eleven years of half hours, which take little memory however empty they are.</summary>
    public const int FewSteps = 200_000;

    /// <summary>Steps of a long gap, for each row that it parts from the rest of the record.</summary>
    public const int GapStepsPerRow = 1000;

    public const long Values = 400_000_000;
    public const long UnpackedBytes = 16L << 30;

    /// <summary>For workbooks and Parquet files, which are unpacked in memory.</summary>
    public const long BytesInMemory = 1L << 30;

    /// <summary>Rows in which the header must be found.</summary>
    public const int PreambleRows = 200;

    /// <summary>Rows in a header that marks its own end, as those of SMET and BADC-CSV do.</summary>
    public const int StatedHeaderRows = 20_000;

    public const int HeaderBytes = 1 << 28;

    /// <summary>Sensors in one long table.</summary>
    public const int Keys = 1000;

    /// <summary>The most rows that a table of so many columns may have beside its times.</summary>
    public static long RowsOf(int columns) => Math.Min(Steps, Values / (columns + 1));

    public static InputException Exceeded(string place, string what, long limit) =>
        new(Invariant($"{place} has more than {limit:N0} {what}, which is the limit. If it is not damaged, split it."));
}
