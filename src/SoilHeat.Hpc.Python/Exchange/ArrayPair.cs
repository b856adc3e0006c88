using System.Text.RegularExpressions;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Python.Exchange;

/// <summary>A request's input and the room for its result: series of one length, laid end to end.</summary>
internal sealed partial class ArrayPair
{
    private readonly Request _request;

    public ArrayPair(Request request)
    {
        _request = request;
        var count = request.Body.GetProperty("count").GetInt64();
        if (count > int.MaxValue)
        {
            throw new SettingsException(
                $"{Name} has {Wording.Count(count, "value")}, and one call takes {Wording.Count(int.MaxValue, "value")}. "
                    + "Split the batch."
            );
        }

        Count = (int)count;
        Length = count == 0 ? 0 : request.Body.GetProperty("length").GetInt32();
    }

    /// <summary>Values in all.</summary>
    public int Count { get; }

    /// <summary>Values in one series.</summary>
    public int Length { get; }

    public int SeriesCount => Count == 0 ? 1 : Count / Length;

    public ReadOnlySpan<double> Input => Request.SpanAt<double>(_request.Body.GetProperty("input"), Count);

    public Span<double> Output => Request.SpanAt<double>(_request.Body.GetProperty("output"), Count);

    private string Name => _request.Text("name");

    /// <summary>The library's refusal of an argument, with the name and the position that the caller knows.</summary>
    public SettingsException Explain(ArgumentException refusal) =>
        new(Element().Replace(Spelling.OfRefusal(refusal), PlaceOf), refusal);

    [GeneratedRegex(@"^\w+\[(\d+)\]")]
    private static partial Regex Element();

    private string PlaceOf(Match element)
    {
        var (series, step) = Math.DivRem(int.Parse(element.Groups[1].ValueSpan, provider: null), Length);
        return SeriesCount == 1 ? $"{Name}[{step}]" : $"{Name}, at position {step} of series {series},";
    }
}
