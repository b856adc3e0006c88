using System.Diagnostics;
using Spectre.Console;

namespace SoilHeat.Hpc.Cli.Commands;

/// <summary>Where a long run sends its progress and its messages, from any thread.</summary>
/// <param name="Advance">Takes the share that is done.</param>
/// <param name="Say">Takes whole lines.</param>
internal sealed record ProgressDisplay(Action<double> Advance, Action<string> Say)
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(2);

    /// <summary>A bar on a screen, and otherwise a line at each tenth of the way that a log can keep.</summary>
    public static T Show<T>(Terminal terminal, string task, bool isLong, Func<ProgressDisplay, T> work) =>
        isLong && terminal.IsInteractive ? WithBar(terminal, task, work) : work(Plain(terminal, task));

    private static ProgressDisplay Plain(Terminal terminal, string task)
    {
        var error = TextWriter.Synchronized(terminal.Error);
        var clock = Stopwatch.StartNew();
        var turn = new Lock();
        var lastShare = 0.0;
        var lastTime = TimeSpan.Zero;

        void Advance(double share)
        {
            lock (turn)
            {
                var interval = share - lastShare >= 0.1 ? LineInterval : 30 * LineInterval;
                if (share is > 0 and < 0.999 && clock.Elapsed - lastTime > interval)
                {
                    lastShare = share;
                    lastTime = clock.Elapsed;
                    var secondsLeft = lastTime.TotalSeconds * (1 - share) / share;
                    error.WriteLine(Invariant($"{task}: {100 * share:F0}%, about {secondsLeft:F0} s left"));
                }
            }
        }

        return new(Advance, error.Write);
    }

    private static T WithBar<T>(Terminal terminal, string task, Func<ProgressDisplay, T> work)
    {
        var console = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                var bar = context.AddTask(task, maxValue: 1);
                return work(new(share => bar.Value = share, lines => console.Write(new Text(lines))));
            });
    }
}
