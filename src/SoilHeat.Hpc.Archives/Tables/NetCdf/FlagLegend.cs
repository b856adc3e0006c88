using System.Globalization;
using SoilHeat.Hpc.Archives.Tables.Flags;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>What the numbers in a variable of flags mean, by CF's attributes or by ARM's.</summary>
internal sealed class FlagLegend
{
    private const int MostRemembered = 256;

    private readonly List<Entry> _entries;
    private readonly long _allBits;

    private FlagLegend(List<Entry> entries, StoredType type)
    {
        _entries = entries;
        _allBits = type.Kind == StoredKind.Float || type.Size == 8 ? -1 : (1L << (8 * type.Size)) - 1;
    }

    /// <summary>ARM says how bad each test is. Then a flag that it does not list is second-rate.</summary>
    private bool IsAssessed { get; init; }

    /// <summary>Null if the file gives the numbers no meanings.</summary>
    public static FlagLegend? Of(NetCdfFile file, Variable flags)
    {
        var attributes = flags.Attributes;
        var assessed = Listed(attributes, "flag_assessments", Assessment) ?? ArmsEntries(file, flags);
        if (assessed.Count > 0)
        {
            return new(assessed, flags.Type) { IsAssessed = true };
        }

        return Listed(attributes, "flag_meanings", FlagMeaning.Of) is { } stated ? new(stated, flags.Type) : null;
    }

    /// <summary>Puts the code of its meaning in place of each flag.</summary>
    public void Encode(double[] flags, FlagCodes codes)
    {
        // Most variables of flags are 0 throughout, which stays so.
        if (Readings.FirstOutside(flags, 0, 0) < 0 && CodeOf(0, codes) == 0)
        {
            return;
        }

        // A file has few different flags, so a short list finds them soonest.
        List<double> seen = [];
        List<double> codesOfSeen = [];
        foreach (ref var flag in flags.AsSpan())
        {
            var index = seen.IndexOf(flag);
            var code = index >= 0 ? codesOfSeen[index] : CodeOf(flag, codes);
            if (index < 0 && seen.Count < MostRemembered)
            {
                seen.Add(flag);
                codesOfSeen.Add(code);
            }

            flag = code;
        }
    }

    private static FlagMeaning Assessment(string word) =>
        new(
            word,
            FlagMeaning.Of(word).Verdict switch
            {
                Verdict.Good => Verdict.Good,
                Verdict.Bad when !word.Equals("suspect", StringComparison.OrdinalIgnoreCase) => Verdict.Bad,
                _ => Verdict.SecondRate,
            }
        );

    /// <summary>CF lists values, masks or both, and a word for each. Null if the lists do not pair up.</summary>
    private static List<Entry>? Listed(Attributes attributes, string wordsName, Func<string, FlagMeaning> meaningOf)
    {
        var words = Items(attributes.Text(wordsName));
        if (words.Length == 0)
        {
            return null;
        }

        var values = Integers(attributes, "flag_values");
        var masks = Integers(attributes, "flag_masks");
        var hasValues = values.Length == words.Length;
        var hasMasks = masks.Length == words.Length;
        if (!hasValues && !hasMasks)
        {
            return null;
        }

        return
        [
            .. words.Select(
                (word, i) => new Entry(hasMasks ? masks[i] : null, hasValues ? values[i] : null, meaningOf(word))
            ),
        ];
    }

    private static string[] Items(string list) =>
        list.Split([' ', ',', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Some writers give them as text, and even with the b that ncdump prints after a byte.</summary>
    private static long[] Integers(Attributes attributes, string name)
    {
        var integers = attributes.Numbers(name).Select(number => (long)number).ToList();
        foreach (var item in Items(attributes.Text(name)))
        {
            if (long.TryParse(item.TrimEnd('b', 's', 'B', 'S'), CultureInfo.InvariantCulture, out var integer))
            {
                integers.Add(integer);
            }
        }

        return [.. integers];
    }

    /// <summary>ARM assesses whole values or bits with each variable, or else the bits once for the file.</summary>
    private static List<Entry> ArmsEntries(NetCdfFile file, Variable flags)
    {
        static Entry OfValue(int value, FlagMeaning meaning) => new(null, value, meaning);
        static Entry OfBit(int bit, FlagMeaning meaning) =>
            new(bit is >= 1 and <= 53 ? 1L << (bit - 1) : 0, null, meaning);

        if (flags.Attributes.Is("flag_method", "integer"))
        {
            return Numbered(flags.Attributes, "flag_", OfValue);
        }

        var own = Numbered(flags.Attributes, "bit_", OfBit);
        var usesGlobals = own.Count == 0 && flags.Name.StartsWith("qc_", StringComparison.Ordinal);
        return usesGlobals ? Numbered(file.Globals, "qc_bit_", OfBit) : own;
    }

    /// <summary>From attributes such as bit_3_assessment.</summary>
    private static List<Entry> Numbered(Attributes attributes, string prefix, Func<int, FlagMeaning, Entry> entryOf)
    {
        var entries = new List<Entry>();
        foreach (var name in attributes.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            if (name[prefix.Length..].Split('_') is [var digits, "assessment"] && int.TryParse(digits, out var number))
            {
                entries.Add(entryOf(number, Assessment(attributes.Text(name))));
            }
        }

        return entries;
    }

    private double CodeOf(double flag, FlagCodes codes) => double.IsNaN(flag) ? flag : codes.CodeOf(MeaningOf(flag));

    private FlagMeaning MeaningOf(double flag)
    {
        var bits = (long)flag & _allBits;
        var applying = _entries.FindAll(entry => flag % 1 == 0 && entry.AppliesTo(bits, _allBits));
        var meanings = applying.ConvertAll(entry => entry.Meaning);
        var listedBits = _entries.Aggregate(0L, (all, entry) => all | (entry.Mask ?? 0));
        var hasOtherBits = listedBits != 0 && (bits & ~listedBits) != 0;
        if (hasOtherBits || (meanings.Count == 0 && !IsGoodByDefault(flag)))
        {
            meanings.Add(new(Invariant($"{flag}"), IsAssessed ? Verdict.SecondRate : Verdict.Unknown));
        }

        var worst = meanings.MaxBy(meaning => meaning.Verdict) ?? new("", Verdict.Good);
        return worst with { IsOfZero = flag == 0 };
    }

    /// <summary>A 0 needs no entry, unless good readings are marked otherwise.</summary>
    private bool IsGoodByDefault(double flag) =>
        flag == 0 && (IsAssessed || !_entries.Exists(entry => entry.Meaning.Verdict == Verdict.Good));

    /// <summary>Any bit of a lone mask raises it. With a value, the masked bits must equal that.</summary>
    private sealed record Entry(long? Mask, long? Value, FlagMeaning Meaning)
    {
        public bool AppliesTo(long bits, long allBits) =>
            Value is { } value ? (bits & (Mask ?? allBits)) == (value & allBits) : (bits & Mask) != 0;
    }
}
