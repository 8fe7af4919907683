using System.CommandLine;
using Percolation.Client.Arguments;
using Percolation.Client.Display;
using Percolation.Silo.Telemetry;

namespace Percolation.Client.Commands;

internal static class DashboardCommand
{
    public static Command Create() => Tool.Define(
        "dashboard", "Serve the dashboard of a store or a cluster, on port 8080 by default, without computing.",
        [MachineOptions.HttpPort, MachineOptions.HttpAddress, .. PlaceOptions.All], RunAsync);

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var http = MachineOptions.Http(parsed);
        await using var grid = await Place.Of(parsed).OpenAsync(cancel);
        await using var web = await Monitoring.StartAsync(grid, http, cancel);
        Terminal.Tell($"The dashboard of {grid.Description} is at {web.Url} until Ctrl-C.");
        await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
