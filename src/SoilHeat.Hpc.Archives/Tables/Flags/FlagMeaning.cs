namespace SoilHeat.Hpc.Archives.Tables.Flags;

/// <summary>What a flag says of a reading. Where several apply, the highest stands.</summary>
internal enum Verdict
{
    Good,

    /// <summary>Filled in, corrected or of a middle grade.</summary>
    SecondRate,
    Unknown,
    Bad,
}

/// <summary>A flag in the provider's own words.</summary>
internal sealed record FlagMeaning(string Text, Verdict Verdict)
{
    private static readonly HashSet<string> BadWords = Words(
        "bad fail fails failed failure failing invalid missing error errors erroneous fault faulty incorrect wrong "
            + "reject rejected discard discarded removed excluded unusable unreliable unacceptable nonfunctional "
            + "broken malfunction poor suspect suspected suspicious dubious doubtful questionable implausible "
            + "impossible spike spikes outlier outliers out outside exceeded exceeds stuck offline"
    );

    private static readonly HashSet<string> SecondRateWords = Words(
        "filled gapfill gapfilled infilled interpolated estimated estimate imputed modelled modeled substituted replaced "
            + "changed corrected adjusted indeterminate fair medium moderate intermediate marginal probably"
    );

    private static readonly HashSet<string> GoodWords = Words(
        "good ok okay pass passed passes valid best excellent nominal normal accepted acceptable approved correct "
            + "measured observed original usable reliable verified validated"
    );

    /// <summary>A reading that nobody has judged is used as one without a flag is.</summary>
    private static readonly HashSet<string> UnjudgedWords = Words("unchecked untested unevaluated unflagged raw");

    /// <summary>After "not", these say that nobody has judged or objected.</summary>
    private static readonly HashSet<string> JudgingWords = Words(
        "qc quality evaluated checked tested assessed performed applied flag flags flagged problem problems issues"
    );

    /// <summary>After "not", these say that there is no reading to use.</summary>
    private static readonly HashSet<string> UseWords = Words("data value use used available");

    private static readonly HashSet<string> Negations = Words("no not non without");

    private static readonly HashSet<string> FillerWords = Words(
        "data value values reading measurement measurements flux fluxes quality qc control flag status all test tests "
            + "check checks is are was the performed applied"
    );

    /// <summary>The value that has this meaning is 0.</summary>
    public bool IsOfZero { get; init; }

    /// <summary>By the words of a cell or of CF's flag_meanings, or by ISMN's codes, as in D01,D03.</summary>
    public static FlagMeaning Of(string text)
    {
        var words = string.Concat(text.Select(c => char.IsLetterOrDigit(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var verdicts = words.Select((word, i) => VerdictOf(word, i > 0 && Negations.Contains(words[i - 1]))).ToList();

        // "Less than valid_min" has a good word in it, so a flag is good only if all of its words are understood.
        var worst = verdicts.Max() ?? Verdict.Unknown;
        var isSecondRate = worst == Verdict.Unknown && verdicts.Contains(Verdict.SecondRate);
        return new(text, isSecondRate ? Verdict.SecondRate : worst);
    }

    private static HashSet<string> Words(string list) => new(list.Split(' '), StringComparer.OrdinalIgnoreCase);

    /// <returns>Null for a word that says nothing by itself.</returns>
    private static Verdict? VerdictOf(string word, bool isNegated)
    {
        if (isNegated)
        {
            return NegatedVerdictOf(word);
        }

        // ISMN has G for good, C01 and so on for values out of range, and D01 and so on for dubious ones.
        if (word is ['C' or 'D', >= '0' and <= '9', >= '0' and <= '9'] || BadWords.Contains(word))
        {
            return Verdict.Bad;
        }

        if (word == "G" || GoodWords.Contains(word) || UnjudgedWords.Contains(word))
        {
            return Verdict.Good;
        }

        if (SecondRateWords.Contains(word))
        {
            return Verdict.SecondRate;
        }

        return FillerWords.Contains(word) || Negations.Contains(word) ? null : Verdict.Unknown;
    }

    private static Verdict NegatedVerdictOf(string word)
    {
        if (BadWords.Contains(word) || SecondRateWords.Contains(word) || JudgingWords.Contains(word))
        {
            return Verdict.Good;
        }

        return GoodWords.Contains(word) || UseWords.Contains(word) ? Verdict.Bad : Verdict.Unknown;
    }
}
