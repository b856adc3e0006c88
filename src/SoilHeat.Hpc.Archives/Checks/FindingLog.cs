namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Runs checks, and keeps their findings and the messages that these make.</summary>
internal sealed class FindingLog(Notes notes)
{
    private readonly List<Finding> _findings = [];

    public IReadOnlyList<Finding> Findings => _findings;

    public Notes Notes => notes;

    /// <param name="checks">Run in order.</param>
    /// <param name="subject">What they look at.</param>
    /// <param name="time">The subject's steps.</param>
    /// <param name="act">Carries out a finding's action, before the next check runs.</param>
    public void Run<T>(Check<T>[] checks, T subject, TimeAxis time, Action<Finding>? act = null)
    {
        foreach (var check in checks)
        {
            foreach (var finding in check.Examine(subject).ToList())
            {
                act?.Invoke(finding);
                Add(finding, check.Name, time);
            }
        }
    }

    private void Add(Finding finding, string check, TimeAxis time)
    {
        var steps = finding.Stretches;
        var from = steps.Count > 0 ? time.StartOf(steps[0].From) : time.Start;
        var until = steps.Count > 0 ? time.StartOf(steps[^1].To) : time.End;
        _findings.Add(finding with { Check = check, From = from, Until = until });
        if (finding.Severity != Severity.Detail)
        {
            notes.AddOnce(new(finding.Severity == Severity.Warning, finding.Text));
        }
    }
}
