using System.Runtime.InteropServices;

namespace Percolation.Client;

/// <summary>The first Ctrl-C or SIGTERM asks the command to end in good order. One that comes later ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    /// <summary>A launcher such as <c>dotnet run</c> or <c>timeout</c> can deliver one signal twice.</summary>
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long first;

    public Interrupt() => registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        long now = Environment.TickCount64, earlier = Interlocked.CompareExchange(ref first, now, 0);
        signal.Cancel = earlier == 0 || now - earlier < EchoMilliseconds;
        if (earlier == 0)
        {
            _ = source.CancelAsync();
        }
    }
}
