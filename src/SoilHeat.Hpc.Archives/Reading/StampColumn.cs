using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Reading;

/// <summary>A file's stamps, kept both day-first and month-first until the whole file has settled which they are.</summary>
internal sealed class StampColumn(InputFile file)
{
    private readonly List<long> _dayFirst = [];
    private List<long>? _monthFirst;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(StampReading stamp)
    {
        if (_monthFirst is not null || stamp.DayFirst != stamp.MonthFirst)
        {
            (_monthFirst ??= [.. _dayFirst]).Add(stamp.MonthFirst);
        }

        _dayFirst.Add(stamp.DayFirst);
    }

    public List<long> Settle(List<int> lines) => (_dayFirst.IndexOf(0), _monthFirst?.IndexOf(0)) switch
    {
        (_, null) or ( < 0, >= 0) => _dayFirst,
        ( >= 0, < 0) => _monthFirst!,
        ( < 0, < 0) => throw new InputException($"{file}: no date shows whether the day or the month comes first. Pass --date-order dmy or --date-order mdy."),
        var (notDayFirst, notMonthFirst) => throw new InputException(
            $"{file}: line {lines[notDayFirst]} has the month first, but line {lines[notMonthFirst.Value]} has the day first. Export the dates again in one order."),
    };
}
