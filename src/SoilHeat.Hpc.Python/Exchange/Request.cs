using System.Text.Json;

namespace SoilHeat.Hpc.Python.Exchange;

/// <summary>What Python asks for, and the means to answer it. Arrays come by address, and stay Python's.</summary>
internal sealed class Request(ReadOnlySpan<byte> json, Loans loans, Action<double> progress, CancellationToken stop)
{
    public JsonElement Body { get; } = JsonElement.Parse(json);

    public string Operation => Text("operation");

    /// <summary>Which kernel, soil property or command is meant.</summary>
    public string Function => Text("function");

    public Loans Loans => loans;

    /// <summary>Takes the share of the work that is done.</summary>
    public Action<double> Progress => progress;

    public CancellationToken Cancellation => stop;

    public static unsafe Span<T> SpanAt<T>(JsonElement address, int count)
        where T : unmanaged => new((void*)address.GetUInt64(), count);

    public string Text(string name) => Body.GetProperty(name).GetString()!;

    public Keywords ReadKeywords() => new(Body.GetProperty("keywords"));
}
