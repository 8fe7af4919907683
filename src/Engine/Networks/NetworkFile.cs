using Percolation.Engine.Experiments;

namespace Percolation.Engine.Networks;

/// <summary>A file that has been read: an edge list, GraphML, Matrix Market or TNTP, gzipped or not.</summary>
public sealed class NetworkFile
{
    /// <summary>The graph.</summary>
    public required Network Network { get; init; }

    /// <summary>The value for <see cref="ExperimentSpec.Network"/>, with the law and the terminals resolved.</summary>
    public required NetworkSpec Spec { get; init; }

    /// <summary>What was dropped or passed over, in sentences.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>What was read, as the rows of a table.</summary>
    internal IReadOnlyList<(string Label, string Value)> Summary { get; init; } = [];

    /// <summary>Reads a file, whose format is told by its content.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or is wrong or ambiguous.</exception>
    public static NetworkFile Read(string path, NetworkOptions? options = null, CancellationToken cancel = default) =>
        throw new NotImplementedException();
}
