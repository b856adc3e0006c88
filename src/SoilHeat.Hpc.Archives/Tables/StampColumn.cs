using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A file's stamps, kept both day-first and month-first until the whole file has settled which they are.</summary>
internal sealed class StampColumn(InputFile file) : IDisposable
{
    private readonly PooledList<long> _dayFirst = new();
    private readonly PooledList<long> _monthFirst = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(StampReading stamp)
    {
        if (_monthFirst.Count > 0 || stamp.DayFirst != stamp.MonthFirst)
        {
            while (_monthFirst.Count < _dayFirst.Count)
            {
                _monthFirst.Add(_dayFirst[_monthFirst.Count]);
            }

            _monthFirst.Add(stamp.MonthFirst);
        }

        _dayFirst.Add(stamp.DayFirst);
    }

    public void Dispose()
    {
        _dayFirst.Dispose();
        _monthFirst.Dispose();
    }

    public PooledList<long> Settle(PooledList<int> lines) =>
        (_dayFirst.Span.IndexOf(0), _monthFirst.Count == 0 ? null : (int?)_monthFirst.Span.IndexOf(0)) switch
        {
            (_, null) or (< 0, >= 0) => _dayFirst,
            (>= 0, < 0) => _monthFirst,
            (< 0, < 0) => throw new InputException(
                $"{file}: no date shows whether the day or the month comes first. Pass --date-order dmy or --date-order mdy."
            ),
            var (notDayFirst, notMonthFirst) => throw new InputException(
                $"{file}: line {lines[notDayFirst]} has the month first, but line {lines[notMonthFirst.Value]} has the day "
                    + "first. Export the dates again in one order."
            ),
        };
}
