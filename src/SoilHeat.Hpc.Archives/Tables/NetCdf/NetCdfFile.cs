namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

internal sealed record Dimension(string Name, int Length);

/// <summary>The value of an attribute: text, or numbers.</summary>
internal sealed record AttributeValue(StoredType Type, string Text, double[] Numbers)
{
    public static AttributeValue Of(StoredType type, ReadOnlySpan<byte> stored)
    {
        if (type.Kind == StoredKind.Text)
        {
            return new(type, StoredType.TextOf(stored), []);
        }

        var numbers = new double[stored.Length / type.Size];
        type.Decode(stored, type.Size, numbers);
        return new(type, "", numbers);
    }
}

internal sealed class Attributes() : Dictionary<string, AttributeValue>(StringComparer.Ordinal)
{
    /// <summary>Empty if the attribute is absent or holds numbers.</summary>
    public string Text(string name) => TryGetValue(name, out var value) ? value.Text.Trim() : "";

    public bool Is(string name, string text) => Text(name).Equals(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Empty if the attribute is absent or holds text.</summary>
    public double[] Numbers(string name) => TryGetValue(name, out var value) ? value.Numbers : [];

    /// <summary>The words of a list such as <c>coordinates</c>.</summary>
    public string[] Words(string name) => Text(name).Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>An array whose last dimension varies fastest. A string's characters are not a dimension of it.</summary>
internal sealed record Variable(string Name, StoredType Type, Dimension[] Dimensions, Attributes Attributes)
{
    public bool IsText => Type.Kind == StoredKind.Text;

    /// <summary>As a double, since a damaged file's dimensions can overflow any integer.</summary>
    public double Count => Dimensions.Aggregate(1.0, (count, dimension) => count * dimension.Length);

    public bool Has(string dimension) => Array.Exists(Dimensions, own => own.Name == dimension);
}

/// <summary>What netCDF's two containers have in common: variables and attributes, with no meaning attached.</summary>
internal abstract class NetCdfFile(FileBytes bytes) : IDisposable
{
    private readonly Dictionary<string, Variable> _byName = [];

    public FileBytes Bytes => bytes;

    public abstract string Format { get; }

    public Attributes Globals { get; protected init; } = [];

    /// <summary>In the file's order.</summary>
    public List<Variable> Variables { get; } = [];

    public Variable? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>Every value as it is stored: fill values are still there, and nothing is scaled.</summary>
    public abstract double[] ReadNumbers(Variable variable);

    public abstract string[] ReadTexts(Variable variable);

    public virtual void Dispose() { }

    /// <summary>The strings in an array of characters.</summary>
    protected static string[] Split(ReadOnlySpan<byte> characters, int width)
    {
        var texts = new string[characters.Length / width];
        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = StoredType.TextOf(characters.Slice(i * width, width));
        }

        return texts;
    }

    /// <summary>Characters become strings as long as their last dimension, if they have more than one.</summary>
    protected Variable Add(Variable variable)
    {
        if (variable is { IsText: true, Type.Size: 1, Dimensions: [_, .., { Length: > 0 } width] })
        {
            variable = variable with
            {
                Type = new(StoredKind.Text, width.Length),
                Dimensions = variable.Dimensions[..^1],
            };
        }

        if (!_byName.TryAdd(variable.Name, variable))
        {
            throw bytes.Damaged($"it has two variables named {Wording.Quote(variable.Name)}");
        }

        Variables.Add(variable);
        return variable;
    }
}
