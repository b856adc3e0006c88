using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Results;

namespace SoilHeat.Hpc.Python.Exchange;

/// <summary>The arrays that a reply lends to Python by address, pinned until the call is closed.</summary>
internal sealed class Loans : IDisposable
{
    private readonly List<GCHandle> _pins = [];

    public JsonObject Lend(Array values, string dtype)
    {
        var pin = GCHandle.Alloc(values, GCHandleType.Pinned);
        lock (_pins)
        {
            _pins.Add(pin);
        }

        return new()
        {
            ["dtype"] = dtype,
            ["address"] = (long)pin.AddrOfPinnedObject(),
            ["count"] = values.Length,
        };
    }

    /// <summary>Any table that the tool could write, with its time axis if it has stamps.</summary>
    public JsonObject Lend(Column[] columns)
    {
        var cells = new JsonObject();
        foreach (var column in columns)
        {
            cells[column.Name] = CellsOf(column);
        }

        var table = new JsonObject { ["columns"] = cells };
        if (columns is [StampColumn { Time: var time }, ..])
        {
            table["start"] = Invariant($"{time.Start:s}");
            table["step_seconds"] = (long)time.Step.TotalSeconds;
        }

        return table;
    }

    public void Dispose()
    {
        foreach (var pin in _pins)
        {
            pin.Free();
        }

        _pins.Clear();
    }

    private static long[] StampsOf(StampColumn column)
    {
        var stamps = new long[column.Count];
        for (var row = 0; row < stamps.Length; row++)
        {
            stamps[row] = column.ValueAt(row);
        }

        return stamps;
    }

    private JsonNode CellsOf(Column column) =>
        column switch
        {
            TextColumn text => new JsonArray([.. text.Values.Select(cell => JsonValue.Create(cell))]),
            StampColumn stamps => Lend(StampsOf(stamps), "int64"),
            NumberColumn { IsWhole: true } counts when Array.TrueForAll(counts.Values, double.IsFinite) => Lend(
                Array.ConvertAll(counts.Values, count => (long)count),
                "int64"
            ),
            _ => Lend(((NumberColumn)column).Values, "float64"),
        };
}
