using System.CommandLine;
using System.Text.Json;
using Percolation.Client.Arguments;
using Percolation.Client.Display;
using Percolation.Grains.Status;

namespace Percolation.Client.Commands;

internal static class ClusterCommand
{
    public static Command Create() => Tool.Define(
        "cluster", "List a cluster's silos, with their threads, memory and load.",
        [Options.Json, .. PlaceOptions.OfClusters], RunAsync);

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var place = Place.Of(parsed);
        place.RequireCluster("cluster");
        await using var grid = await place.OpenAsync(cancel);
        var silos = await grid.SilosAsync(cancel);
        if (parsed.GetValue(Options.Json))
        {
            Terminal.Print(JsonText.Of(JsonSerializer.SerializeToNode(silos, JsonSerializerOptions.Web)!));
            return ExitCode.Done;
        }

        Terminal.Print(Columns.Of(
            "<<>>>><>>",
            [["silo", "host", "threads", "busy", "memory", "in use", "version", "sampler", "up for"], .. silos.Select(Row)]));
        Terminal.Notes(silos.SelectMany(silo =>
            silo.Failures.TakeLast(3).Select(failure => $"{failure.At:u}, {silo.Name}, {failure.Experiment}: {failure.Cause}")));
        return ExitCode.Done;
    }

    private static string[] Row(SiloReport silo) =>
    [
        silo.Name, silo.Host, $"{silo.Threads}", $"{silo.BusyThreads}", Phrases.Bytes(silo.MemoryBytes),
        Phrases.Bytes(silo.ReservedBytes), silo.Version, $"{silo.Sampler}",
        Phrases.Duration((DateTimeOffset.UtcNow - silo.Started).TotalSeconds),
    ];
}
