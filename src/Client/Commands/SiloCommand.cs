using System.CommandLine;
using Percolation.Client.Arguments;
using Percolation.Silo;
using static Percolation.Client.Arguments.MachineOptions;

namespace Percolation.Client.Commands;

internal static class SiloCommand
{
    private static readonly Option Address =
        Options.Valued("--address", "IP", "The address that it listens on and gives to the others. Default 127.0.0.1.");

    private static readonly Option SiloPort = Options.Valued("--silo-port", "N", "The port for other silos. Default 11111.");
    private static readonly Option GatewayPort = Options.Valued("--gateway-port", "N", "The port for clients. Default 30000.");

    public static Command Create() => Tool.Define(
        "silo", "Join a cluster as a worker, until Ctrl-C or SIGTERM. It serves the dashboard, on port 8080 by default.",
        [Address, SiloPort, GatewayPort, Threads, Memory, HttpPort, HttpAddress, .. PlaceOptions.OfClusters],
        RunAsync);

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var silo = new SiloOptions { Cluster = Place.Of(parsed).RequireCluster("silo"), Compute = Compute(parsed) };
        await SiloHost.RunAsync(
            silo with
            {
                Address = parsed.FindOrInherit(Address)?.Address() ?? silo.Address,
                SiloPort = parsed.FindOrInherit(SiloPort)?.Port(least: 1) ?? silo.SiloPort,
                GatewayPort = parsed.FindOrInherit(GatewayPort)?.Port(least: 1) ?? silo.GatewayPort,
                Http = Http(parsed),
            },
            cancel);
        return ExitCode.Done;
    }
}
