namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Runs checks, and keeps their findings and the messages that these make.</summary>
internal sealed class FindingLog(Notes notes)
{
    // Messages. A bad decade can hold hundreds of one kind. All are kept, but the screen gets the first few.
    private const int MessagesOfAKind = 3;

    private readonly List<Finding> _findings = [];
    private readonly Dictionary<string, int> _countsByKind = [];

    public IReadOnlyList<Finding> Findings => _findings;

    public Notes Notes => notes;

    /// <param name="checks">Run in order, unless the period's settings turn them off.</param>
    /// <param name="subject">What they look at.</param>
    /// <param name="time">The subject's steps.</param>
    /// <param name="settings">The period's.</param>
    /// <param name="act">Carries out a finding's action, before the next check runs.</param>
    public void Run<T>(Check<T>[] checks, T subject, TimeAxis time, SiteSettings settings, Func<Finding, Finding> act)
    {
        foreach (var check in checks)
        {
            bool IsOn(string name) => !check.CanBeSkipped || Check.IsOn(name, settings);
            foreach (var finding in Array.Exists(check.Names, IsOn) ? check.Examine(subject).ToList() : [])
            {
                var name = finding.Check.Length > 0 ? finding.Check : check.Name;
                if (IsOn(name))
                {
                    Add(act(finding), name, time);
                }
            }
        }
    }

    /// <summary>A finding that has no dates takes those of its steps.</summary>
    public void Add(Finding finding, string check, TimeAxis time)
    {
        if (finding.From == default)
        {
            var steps = finding.Stretches;
            var from = steps.Count > 0 ? time.StartOf(steps[0].From) : time.Start;
            var until = steps.Count > 0 ? time.StartOf(steps[^1].To) : time.End;
            finding = finding with { From = from, Until = until };
        }

        _findings.Add(finding with { Check = check });
        if (finding.Severity != Severity.Detail)
        {
            Say(finding, check);
        }
    }

    private void Say(Finding finding, string check)
    {
        var kind = $"{check} {finding.Column}";
        var count = _countsByKind.GetValueOrDefault(kind) + 1;
        _countsByKind[kind] = count;
        if (count <= MessagesOfAKind || finding.Column.Length == 0)
        {
            notes.AddOnce(new(finding.Severity == Severity.Warning, finding.Text));
        }
        else
        {
            notes.Say($"{finding.Column} has further findings of the check {check}; the run's records list them all.");
        }
    }
}
