using System.CommandLine;
using Percolation.Silo.Hosting;

namespace Percolation.Client.Arguments;

/// <summary>The options that choose a <see cref="Place"/>. Each has its variable, such as PERCOLATE_TLS_KEY.</summary>
internal static class PlaceOptions
{
    public static Option<string> Store { get; } =
        new("--store") { HelpName = "DIR", Description = "The embedded store (PERCOLATE_STORE). Default .percolate." };

    public static IReadOnlyList<Option> OfClusters { get; } = [.. HostSettings.OfClusters.Select(MachineOptions.Of)];

    public static IReadOnlyList<Option> All { get; } = [Store, .. OfClusters];
}
