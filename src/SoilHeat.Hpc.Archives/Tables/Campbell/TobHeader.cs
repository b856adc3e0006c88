namespace SoilHeat.Hpc.Archives.Tables.Campbell;

/// <summary>
/// The lines of text that open a TOB file: the station; in TOB3 the table and its frames; and then each field's name,
/// unit, processing and type.
/// </summary>
internal sealed class TobHeader
{
    private readonly FileBytes _bytes;

    public TobHeader(FileBytes bytes)
    {
        _bytes = bytes;
        Format = NextLine()[0];
        if (Format is not ("TOB1" or "TOB3"))
        {
            throw new InputException(
                $"{bytes.Source} is {Wording.Quote(Format)}; of Campbell's binary formats, TOB1 and TOB3 are read. "
                    + "Convert it to TOA5 with CardConvert."
            );
        }

        Table = Format == "TOB3" ? NextLine() : [];
        var names = NextLine();
        var units = NextLine();
        var processing = NextLine();
        var types = NextLine();
        if (names.Length > Limits.Columns)
        {
            throw Limits.Exceeded(bytes.Source, "columns", Limits.Columns);
        }

        if (types.Length != names.Length)
        {
            throw bytes.Damaged(
                $"its header has {Wording.Count(names.Length, "name")} and {Wording.Count(types.Length, "type")}"
            );
        }

        ColumnHeader[] stated =
        [
            .. names.Select((name, i) => new ColumnHeader(name, units.ElementAtOrDefault(i) ?? "")),
        ];
        var headers = Processing.Apply(stated, processing);
        for (var i = 0; i < names.Length; i++)
        {
            AddField(headers[i], types[i].ToUpperInvariant());
        }
    }

    public string Format { get; }

    /// <summary>The cells of TOB3's second line.</summary>
    public string[] Table { get; }

    public List<TobField> Fields { get; } = [];

    public int RecordBytes { get; private set; }

    /// <summary>In bytes.</summary>
    public int Length { get; private set; }

    private void AddField(ColumnHeader header, string typeName)
    {
        var type = TobField.TypeOf(typeName)
            ?? throw new InputException(
                $"{_bytes.Source}: {Wording.Quote(header.Name)} has the unknown type {Wording.Quote(typeName)}. "
                    + "Convert the file to TOA5 with CardConvert."
            );
        Fields.Add(new(header, typeName, type, RecordBytes));
        RecordBytes += type.Size;
    }

    /// <summary>Every cell is in quotes, so a comma within one, as in T(1,2), has none beside it.</summary>
    private string[] NextLine()
    {
        var rest = _bytes.Span[Length..];
        var end = rest[..Math.Min(rest.Length, Limits.LineLength)].IndexOf((byte)'\n');
        if (end < 0)
        {
            throw _bytes.CutShort("it ends within its header");
        }

        Length += end + 1;
        var line = StoredType.TextOf(rest[..end]).TrimEnd();
        if (line is not ['"', .. var cells, '"'])
        {
            throw _bytes.Damaged($"the line {Wording.Quote(line)} of its header is not in quotes");
        }

        return cells.Split("\",\"", StringSplitOptions.TrimEntries);
    }
}
