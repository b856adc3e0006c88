namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>
/// netCDF's classic formats: CDF-1, CDF-2 and CDF-5. After the header come the variables of fixed size, one after
/// another, and then the records, each with one slice of every variable along the unlimited dimension.
/// </summary>
internal sealed class ClassicFile : NetCdfFile
{
    private readonly Dictionary<string, Extent> _extents = [];
    private readonly int _version;
    private readonly int _records;
    private readonly int _recordBytes;

    public ClassicFile(FileBytes bytes)
        : base(bytes)
    {
        _version = bytes.Span[3];
        var header = new ClassicHeader(bytes, _version);
        var records = header.Number();
        var dimensions = ReadDimensions(header);
        Globals = header.Attributes();
        var declared = new List<Declaration>();
        for (var left = header.List(ClassicHeader.VariableTag); left > 0; left--)
        {
            declared.Add(ReadVariable(header, dimensions));
        }

        // A record of just one variable is not padded.
        var inRecords = declared.FindAll(variable => variable.IsInRecords);
        var recordBytes = inRecords is [var only] ? only.Bytes : inRecords.Sum(one => ClassicHeader.Padded(one.Bytes));
        if (records == -1 && recordBytes > 0)
        {
            // A file that was written as a stream does not count its records.
            records = (long)((bytes.Length - inRecords[0].Start) / recordBytes);
        }

        RequireWithinFile(declared, header.Position, records, recordBytes);
        _records = inRecords.Count == 0 ? 0 : (int)records;
        _recordBytes = (int)recordBytes;
        foreach (var declaration in declared)
        {
            Add(declaration);
        }
    }

    public override string Format => _version == 1 ? "netCDF, classic" : "netCDF, 64-bit";

    public override double[] ReadNumbers(Variable variable)
    {
        var extent = _extents[variable.Name];
        var type = variable.Type;
        var values = GC.AllocateUninitializedArray<double>((int)variable.Count);
        var perSlice = extent.Bytes / type.Size;
        if (perSlice == 1 && values.Length > 0)
        {
            type.Decode(Bytes.Span[extent.Start..], _recordBytes, values);
            return values;
        }

        for (var slice = 0; slice < extent.Slices; slice++)
        {
            type.Decode(Slice(extent, slice), type.Size, values.AsSpan(slice * perSlice, perSlice));
        }

        return values;
    }

    public override string[] ReadTexts(Variable variable)
    {
        var extent = _extents[variable.Name];
        var texts = new List<string>();
        for (var slice = 0; slice < extent.Slices; slice++)
        {
            texts.AddRange(Split(Slice(extent, slice), variable.Type.Size));
        }

        return [.. texts];
    }

    private ReadOnlySpan<byte> Slice(Extent extent, int slice) =>
        Bytes.Span.Slice(extent.Start + slice * _recordBytes, extent.Bytes);

    /// <summary>The unlimited dimension has the length 0 here.</summary>
    private Dimension[] ReadDimensions(ClassicHeader header)
    {
        var dimensions = new Dimension[header.List(ClassicHeader.DimensionTag)];
        for (var i = 0; i < dimensions.Length; i++)
        {
            var name = header.Name();
            var length = header.Number();
            if (length is < 0 or > int.MaxValue)
            {
                throw Bytes.Damaged($"its dimension {Wording.Quote(name)} has the length {length}");
            }

            dimensions[i] = new(name, (int)length);
        }

        return dimensions;
    }

    private Declaration ReadVariable(ClassicHeader header, Dimension[] dimensions)
    {
        var name = header.Name();
        var own = new Dimension[header.Count(4)];
        for (var axis = 0; axis < own.Length; axis++)
        {
            var id = header.Number();
            if (id < 0 || id >= dimensions.Length || (axis > 0 && dimensions[id].Length == 0))
            {
                throw Bytes.Damaged($"{Wording.Quote(name)} has a dimension that it cannot have");
            }

            own[axis] = dimensions[id];
        }

        var attributes = header.Attributes();
        var variable = new Variable(name, header.Type(), own, attributes);
        var statedBytes = header.Number();
        var declaration = new Declaration(variable, header.Offset());

        // The size is redundant, and so shows damage to a type or a dimension.
        if (ClassicHeader.Padded(statedBytes) != ClassicHeader.Padded(declaration.Bytes))
        {
            throw Bytes.Damaged($"the size of {Wording.Quote(name)} does not fit its dimensions");
        }

        return declaration;
    }

    private void RequireWithinFile(List<Declaration> declared, int headerBytes, long records, double recordBytes)
    {
        if (records < 0)
        {
            throw Bytes.Damaged($"it counts {records} records");
        }

        double firstFree = headerBytes;
        double needed = headerBytes;
        foreach (var declaration in declared.OrderBy(one => one.IsInRecords))
        {
            if (declaration.Start < firstFree)
            {
                throw Bytes.Damaged($"{Wording.Quote(declaration.Variable.Name)} overlaps what comes before it");
            }

            firstFree = declaration.Start + declaration.Bytes;
            var slices = declaration.IsInRecords ? records : 1;
            if (slices > 0)
            {
                needed = Math.Max(needed, firstFree + (slices - 1) * recordBytes);
            }
        }

        if (needed > Bytes.Length)
        {
            throw Bytes.CutShort(Invariant($"its header describes {needed:N0} bytes, and it has {Bytes.Length:N0}"));
        }
    }

    private void Add(Declaration declaration)
    {
        var variable = declaration.Variable;
        if (declaration.IsInRecords)
        {
            variable.Dimensions[0] = variable.Dimensions[0] with { Length = _records };
        }

        Add(variable);
        _extents[variable.Name] = new(
            (int)declaration.Start,
            (int)declaration.Bytes,
            declaration.IsInRecords ? _records : 1
        );
    }

    /// <summary>A variable as the header has it, before its sizes are known to fit the file.</summary>
    private sealed record Declaration(Variable Variable, long Start)
    {
        public bool IsInRecords { get; } = Variable.Dimensions is [{ Length: 0 }, ..];

        /// <summary>Of the whole variable, or of its slice in one record.</summary>
        public double Bytes { get; } =
            Variable.Dimensions.Aggregate((double)Variable.Type.Size, (bytes, one) => bytes * Math.Max(1, one.Length));
    }

    private sealed record Extent(int Start, int Bytes, int Slices);
}
