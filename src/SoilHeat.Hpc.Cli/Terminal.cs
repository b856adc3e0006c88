namespace SoilHeat.Hpc.Cli;

/// <summary>What a command talks to: data goes to <paramref name="Output"/>, messages to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, CancellationToken Cancellation);

/// <summary>The exit codes that scripts rely on.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int WrongCall = 2;
    public const int Interrupted = 130;
}
