using Microsoft.Extensions.Logging;
using Percolation.Silo.Telemetry;

namespace Percolation.Silo;

/// <summary>The life of a silo, whether <c>percolate silo</c> or this project's own program starts it.</summary>
internal static class SiloHost
{
    /// <summary>Works for the cluster until it is cancelled, then hands its work back, leaves and returns.</summary>
    public static async Task RunAsync(SiloOptions options, CancellationToken cancel)
    {
        await using var grid = await Grid.JoinAsync(options with { Logging = Log }, cancel);
        await using var monitoring = await Monitoring.StartAsync(grid, options.Http, cancel);
        if (monitoring.Url is { } url)
        {
            await Console.Error.WriteLineAsync($"The dashboard is at {url}");
        }

        await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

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
}
