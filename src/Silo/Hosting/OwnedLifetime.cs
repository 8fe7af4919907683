using Microsoft.Extensions.Hosting;

namespace Percolation.Silo.Hosting;

/// <summary>A host's default lifetime would take Ctrl-C and SIGTERM from the program that owns it.</summary>
internal sealed class OwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
