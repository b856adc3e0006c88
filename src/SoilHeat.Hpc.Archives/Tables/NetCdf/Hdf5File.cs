using System.Buffers.Binary;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>netCDF-4: the root group of an HDF5 file, whose dimension scales are netCDF's dimensions.</summary>
internal sealed class Hdf5File : NetCdfFile
{
    /// <summary>Deflate packs no tighter than 1,032 to one, so no larger array can be in the file.</summary>
    private const double TightestPacking = 1100;

    private const string OnlyDimension = "This is a netCDF dimension but not a netCDF variable";
    private const string RenamedPrefix = "_nc4_non_coord_";

    private readonly BoundedStream _stream;
    private readonly Hdf5Blocks _blocks;
    private readonly NativeFile _file;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<string, NativeDataset> _datasets = [];
    private readonly Dictionary<NativeObjectReference1, string> _scaleNames = [];

    public Hdf5File(FileBytes bytes, CancellationToken cancellation)
        : base(bytes)
    {
        RequireWhole(bytes);
        _cancellation = cancellation;
        _blocks = new(bytes);
        _stream = new(bytes.AsStream(), bytes.Source, cancellation) { BeforeReadingAt = _blocks.Check };
        _file = Guarded(() => H5File.Open(_stream));
        Globals = Guarded(() => AttributesOf(_file));
        foreach (var dataset in Guarded(() => _file.Children().OfType<NativeDataset>().ToList()))
        {
            if (Guarded(() => VariableOf(dataset)) is { } variable)
            {
                _datasets[Add(variable).Name] = dataset;
            }
        }

        // HDF5 lists them in the order of a hash.
        Variables.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
    }

    public override string Format => "netCDF-4";

    public override double[] ReadNumbers(Variable variable)
    {
        // The library asks for elements of the stored size, and copies their bits.
        var stored = variable.Type.Size switch
        {
            8 => MemoryMarshal.AsBytes<ulong>(Read<ulong>(variable)),
            4 => MemoryMarshal.AsBytes<uint>(Read<uint>(variable)),
            2 => MemoryMarshal.AsBytes<ushort>(Read<ushort>(variable)),
            _ => Read<byte>(variable),
        };
        var values = GC.AllocateUninitializedArray<double>((int)variable.Count);
        variable.Type.Decode(stored, variable.Type.Size, values);
        return values;
    }

    public override string[] ReadTexts(Variable variable)
    {
        var texts = Read<string?>(variable);
        var parts = variable.Count == 0 ? 1 : (int)(texts.Length / variable.Count);

        // An array of characters comes as a string for each character.
        return [.. texts.Chunk(parts).Select(characters => string.Concat(characters))];
    }

    public override void Dispose()
    {
        _file.Dispose();
        _stream.Dispose();
        base.Dispose();
    }

    /// <summary>The superblock holds the address of the file's end.</summary>
    private static void RequireWhole(FileBytes bytes)
    {
        if (bytes.Length < 64)
        {
            throw bytes.CutShort("it ends within its header");
        }

        var version = bytes.Span[8];
        var addressBytes = bytes.Span[version < 2 ? 13 : 9];
        var firstAddress = version < 2 ? 24 + 4 * version : 12;
        if (addressBytes != 8)
        {
            throw bytes.Damaged($"its addresses have {addressBytes} bytes, where netCDF has 8");
        }

        var end = BinaryPrimitives.ReadUInt64LittleEndian(bytes.Span[(firstAddress + 16)..]);
        if (end > (ulong)bytes.Length)
        {
            throw bytes.CutShort(Invariant($"its header describes {end:N0} bytes, and it has {bytes.Length:N0}"));
        }
    }

    /// <summary>Null for the types that a user defines, which hold no time series.</summary>
    private static StoredType? TypeOf(IH5DataType type) =>
        type switch
        {
            { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } => new(StoredKind.Float, type.Size),
            { Class: H5DataTypeClass.FixedPoint, Size: 1 or 2 or 4 or 8 } => new(
                type.FixedPoint.IsSigned ? StoredKind.Signed : StoredKind.Unsigned,
                type.Size
            ),
            { Class: H5DataTypeClass.String, Size: > 0 } => new(StoredKind.Text, type.Size),
            { Class: H5DataTypeClass.VariableLength, VariableLength.BaseType.Size: 1 } => new(
                StoredKind.Text,
                type.Size
            ),
            _ => null,
        };

    private static ReadOnlySpan<byte> BytesOf(IH5Attribute attribute) =>
        attribute.Type.Size switch
        {
            8 => MemoryMarshal.AsBytes<ulong>(attribute.Read<ulong[]>()),
            4 => MemoryMarshal.AsBytes<uint>(attribute.Read<uint[]>()),
            2 => MemoryMarshal.AsBytes<ushort>(attribute.Read<ushort[]>()),
            _ => attribute.Read<byte[]>(),
        };

    private static bool IsByteOrder(Exception failure) =>
        failure.GetBaseException().Message.StartsWith("Byte order", StringComparison.Ordinal);

    private Attributes AttributesOf(IH5Object owner)
    {
        var attributes = new Attributes();
        foreach (var attribute in owner.Attributes())
        {
            if (attribute.Space.Type == H5DataspaceType.Null || TypeOf(attribute.Type) is not { } type)
            {
                continue;
            }

            RequireWithin(Bytes.Length, attribute.Name, attribute.Space.Dimensions, type.Size);
            attributes[attribute.Name] =
                type.Kind == StoredKind.Text
                    ? new(type, string.Join(' ', attribute.Read<string?[]>()), [])
                    : AttributeValue.Of(type, BytesOf(attribute));
        }

        return attributes;
    }

    private Variable? VariableOf(NativeDataset dataset)
    {
        var attributes = AttributesOf(dataset);
        var isOnlyDimension = attributes.Text("NAME").StartsWith(OnlyDimension, StringComparison.Ordinal);
        var isElsewhere = dataset.Layout.Class == H5DataLayoutClass.VirtualStorage;
        if (isOnlyDimension || isElsewhere || TypeOf(dataset.Type) is not { } type)
        {
            return null;
        }

        var lengths = dataset.Space.Dimensions;
        var scales = ScalesOf(dataset, attributes);
        var dimensions = new Dimension[lengths.Length];
        for (var axis = 0; axis < lengths.Length; axis++)
        {
            // Plain HDF5 names no dimensions. netCDF then takes those of one length to be the same.
            var name = scales.ElementAtOrDefault(axis) ?? $"length{lengths[axis]}";
            dimensions[axis] = new(name, (int)Math.Min(lengths[axis], int.MaxValue));
        }

        return new(dataset.Name.Replace(RenamedPrefix, ""), type, dimensions, attributes);
    }

    private string?[] ScalesOf(NativeDataset dataset, Attributes attributes)
    {
        if (attributes.Is("CLASS", "DIMENSION_SCALE"))
        {
            return [dataset.Name];
        }

        if (!dataset.AttributeExists("DIMENSION_LIST"))
        {
            return [];
        }

        var list = dataset.Attribute("DIMENSION_LIST");
        RequireWithin(Bytes.Length, list.Name, list.Space.Dimensions, list.Type.Size);
        return Array.ConvertAll(list.Read<NativeObjectReference1[]?[]>(), axis =>
            axis is [var scale, ..] ? NameOf(scale) : null
        );
    }

    // The library searches the whole file for each reference.
    private string NameOf(NativeObjectReference1 scale)
    {
        if (!_scaleNames.TryGetValue(scale, out var name))
        {
            name = _file.Get(scale).Name;
            _scaleNames[scale] = name;
        }

        return name;
    }

    private T[] Read<T>(Variable variable)
    {
        var dataset = _datasets[variable.Name];
        var most = Math.Min(TightestPacking * Bytes.Length, Limits.BytesInMemory);
        RequireWithin(most, variable.Name, dataset.Space.Dimensions, Math.Max(dataset.Type.Size, sizeof(double)));
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            RequireWithin(most, variable.Name, dataset.Layout.Chunks, dataset.Type.Size);
        }

        if (variable.Count == 0)
        {
            return [];
        }

        _blocks.Rank = dataset.Space.Rank;
        var access = new H5DatasetAccess(ChunkCache: new EveryChunk());
        return Guarded(() => dataset.Read<T[]>(access), variable.Count * variable.Type.Size);
    }

    private void RequireWithin(double mostBytes, string name, ulong[] lengths, int size)
    {
        var bytes = lengths.Aggregate((double)size, (product, length) => product * length);
        if (bytes > Limits.BytesInMemory && mostBytes >= Limits.BytesInMemory)
        {
            throw Limits.Exceeded($"{Bytes.Source}: {Wording.Quote(name)}", "bytes unpacked", Limits.BytesInMemory);
        }

        if (bytes > mostBytes)
        {
            throw Bytes.Damaged($"{Wording.Quote(name)} is larger than the file can hold");
        }
    }

    /// <summary>One task of the library, which throws exceptions of every kind on a damaged file.</summary>
    /// <param name="task">Calls the library.</param>
    /// <param name="valueBytes">The size of the values that it reads.</param>
    private T Guarded<T>(Func<T> task, double valueBytes = 0)
    {
        _stream.StartTask();
        try
        {
            return task();
        }
        catch (Exception failure) when (IsByteOrder(failure))
        {
            throw new InputException(
                $"{Bytes.Source} holds big-endian numbers, which cannot be read from netCDF-4. "
                    + "Convert it with `nccopy -k cdf5`.",
                failure
            );
        }
        catch (Exception failure)
        {
            _cancellation.ThrowIfCancellationRequested();
            var cause = failure.GetBaseException();
            if (cause is OutOfMemoryException && !Damage.ExplainsLackOfMemory(Bytes.Length + 4 * valueBytes))
            {
                throw;
            }

            var words = cause is OutOfMemoryException ? "An impossible size" : Wording.Plain(cause.Message);
            throw cause as InputException
                ?? new InputException(
                    $"{Bytes.Source} is damaged, or uses a part of HDF5 that cannot be read: {words.TrimEnd('.')}. "
                        + "If ncdump reads it, convert it with `nccopy -k nc4 -F none`."
                );
        }
    }

    /// <summary>
    /// The library's own cache is small, and a profile's chunks would be unpacked again for each row.
    /// </summary>
    private sealed class EveryChunk : IReadingChunkCache
    {
        private readonly Dictionary<ulong, Memory<byte>> _chunks = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            if (!_chunks.TryGetValue(chunkIndex, out var chunk))
            {
                chunk = chunkReader();
                _chunks[chunkIndex] = chunk;
            }

            return chunk;
        }
    }
}
