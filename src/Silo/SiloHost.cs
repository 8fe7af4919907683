using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Percolation.Silo.Telemetry;
using Percolation.Silo.Web;

namespace Percolation.Silo;

/// <summary>The life of a silo, whether <c>percolate silo</c> or this project's own program starts it.</summary>
internal static class SiloHost
{
    /// <summary>
    /// SIGUSR1 on Linux, which many batch systems send before they end a job. On macOS the runtime uses it itself.
    /// </summary>
    public const PosixSignal BatchWarning = (PosixSignal)10;

    /// <summary>Works for the cluster until it is cancelled or idle, then hands its work back, leaves and returns.</summary>
    public static async Task RunAsync(SiloOptions options, CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var warning = OperatingSystem.IsLinux() ? PosixSignalRegistration.Create(BatchWarning, Stop) : null;
        try
        {
            await ServeAsync(options, stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // That is how a silo ends.
        }

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            _ = stop.CancelAsync();
        }
    }

    private static async Task ServeAsync(SiloOptions options, CancellationToken cancel)
    {
        if (options.Http is { } http)
            AccessCheck.Check(http);
        await using var grid = await Grid.JoinAsync(options with { Logging = Log }, cancel);
        await using var monitoring = await Monitoring.StartAsync(grid, options.Http, cancel);
        if (monitoring.Url is { } url)
        {
            await Console.Error.WriteLineAsync($"The dashboard is at {url}");
        }

        await UntilIdleAsync(grid, options.ExitWhenIdle, cancel);

        // Orleans warns, with a stack trace, of every message that a dead silo misses. Here that is no news.
        void Log(ILoggingBuilder logging)
        {
            logging
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .AddSimpleConsole(line =>
                    (line.SingleLine, line.UseUtcTimestamp, line.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ss "))
                .AddFilter(null, LogLevel.Critical)
                .AddFilter(nameof(Percolation), LogLevel.Information);
            options.Logging?.Invoke(logging);
        }
    }

    /// <summary>Without a limit, it waits until it is cancelled.</summary>
    private static async Task UntilIdleAsync(IGrid grid, TimeSpan? limit, CancellationToken cancel)
    {
        while (limit is null || grid.IdleFor <= limit)
            await Task.Delay(limit is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(0.5), cancel);
        await Console.Error.WriteLineAsync(
            $"No experiment has been running for {limit.Value.TotalSeconds} s, so this silo leaves.");
    }
}
