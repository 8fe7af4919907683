using Percolation.Engine.Experiments;
using Percolation.Engine.Networks.Reading;

namespace Percolation.Engine.Networks;

/// <summary>What a dry run shows of a file, so that the user can see that it was read as it was meant.</summary>
internal static class NetworkSummary
{
    public static List<(string Label, string Value)> Of(Draft draft, Network network, NetworkSpec spec, Components components)
    {
        List<(string Label, string Value)> rows =
        [
            ("Format", draft.Format),
            ("Nodes", components.Lone == 0 ? $"{network.Nodes}" : $"{network.Nodes} ({components.Lone} with no bond)"),
            ("Bonds", $"{network.Bonds}"),
            ("Components", components.Count == 1 ? "1" : $"{components.Count} (the largest has {components.Largest} nodes)"),
            ("Ends", Wording.List(draft.Columns.Ends)),
            ("Weights", Weights(draft, network)),
            ("Not used", Wording.List(draft.Columns.Unused)),
            ("Dropped", draft.Dropped.ToString()),
            ("Law", spec.Law.ToString().ToLowerInvariant()),
            ("Onset", spec.From.Count == 0 ? "giant" : $"terminals, from {Wording.List(spec.From)} to {Wording.List(spec.To)}"),
        ];
        rows.RemoveAll(row => row.Value.Length == 0);
        return rows;
    }

    private static string Weights(Draft draft, Network network)
    {
        if (network.Weights is not { } weights)
            return "none";
        string column = draft.Columns.Watched[0].Label + (draft.Options.InvertWeights ? ", inverted" : "");
        return FormattableString.Invariant($"{column}: {weights.Min():G6} to {weights.Max():G6}");
    }
}
