using Percolation.Engine.Experiments;
using Percolation.Engine.Models;
using Percolation.Engine.Networks.Formats;
using Percolation.Engine.Networks.Reading;
using Percolation.Engine.Text;

namespace Percolation.Engine.Networks;

/// <summary>A file that has been read: an edge list, GraphML, Matrix Market or TNTP, gzipped or not.</summary>
public sealed class NetworkFile
{
    private NetworkFile(Draft draft, NetworkOptions options)
    {
        (Network, var law) = draft.Finish();
        // Weights that the sweep could not hold are refused now, and not on a silo.
        if (law is BondLaw.Exponential or BondLaw.Linear)
            NetworkSampler.UnitOf(Network.Weights!);
        var terminals = Terminals.Find(Network, options, draft.Text.Name);
        var components = new Components(Network);
        if (terminals.From.Length > 0 && !components.Join(terminals.From, terminals.To))
            draft.Notes.Add("No path joins --from to --to: they lie in different components, and the onset never comes.");
        Spec = new()
        {
            Hash = Network.Hash,
            Nodes = Network.Nodes,
            Bonds = Network.Bonds,
            Law = law,
            From = [.. terminals.From.Select(Network.NameOf)],
            To = [.. terminals.To.Select(Network.NameOf)],
            File = Path.GetFileName(draft.Text.Name),
            Weight = options.Weight,
            InvertWeights = options.InvertWeights,
            KeepParallel = options.KeepParallel,
            Notes = draft.Notes,
        };
        Summary = NetworkSummary.Of(draft, Network, Spec, components);
    }

    /// <summary>The graph.</summary>
    public Network Network { get; }

    /// <summary>The value for <see cref="ExperimentSpec.Network"/>, with the law and the terminals resolved.</summary>
    public NetworkSpec Spec { get; }

    /// <summary>What was dropped or passed over, in sentences.</summary>
    public IReadOnlyList<string> Notes => Spec.Notes;

    /// <summary>What was read, as the rows of a table.</summary>
    internal IReadOnlyList<(string Label, string Value)> Summary { get; }

    /// <summary>Reads a file, whose format is told by its content.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or is wrong or ambiguous.</exception>
    public static NetworkFile Read(string path, NetworkOptions? options = null, CancellationToken cancel = default) =>
        UserText.WithFile(path, file => Read(file, path, options ?? new(), new(), cancel));

    internal static NetworkFile Read(
        Stream file, string name, NetworkOptions options, NetworkLimits limits, CancellationToken cancel)
    {
        Terminals.CheckPaired(options);
        using var bytes = Unzipped.Open(file, name);
        using var text = new NetworkText(UserText.Decode(bytes), name, limits, cancel);
        var draft = new Draft(text, options, limits);
        Format.ReaderOf(text)(draft);
        return new(draft, options);
    }
}
