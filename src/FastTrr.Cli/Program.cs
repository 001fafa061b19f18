using System.Runtime.InteropServices;
using System.Text;
using FastTrr.Cli;
using FastTrr.Cli.Display;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var terminal = new Terminal(Console.Out, Console.Error, isInteractive: !Console.IsErrorRedirected);

// Ctrl-C sends SIGINT, and Slurm sends SIGTERM when a job is cancelled or out of time.
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return App.Run(args, terminal);

void Stop(PosixSignalContext signal)
{
    // Cancel the signal's default action, which would end the process before a run has saved its samples.
    signal.Cancel = true;
    if (!terminal.TryInterrupt())
    {
        Environment.Exit(App.Interrupted);
    }
}
