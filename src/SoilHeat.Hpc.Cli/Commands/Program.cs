using System.Runtime.InteropServices;
using SoilHeat.Hpc.Cli.Commands;

using var stop = new CancellationTokenSource();

// The first signal unwinds, so that temporary files are removed; a second one kills.
void OnSignal(PosixSignalContext context)
{
    context.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
return CommandLine.Run(
    args,
    new(Console.Out, Console.Error, stop.Token) { IsInteractive = !Console.IsErrorRedirected }
);
