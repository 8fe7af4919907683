namespace Percolation.Engine.Networks;

/// <summary>An undirected graph as it was read: nodes numbered from 0, and bonds between them.</summary>
public sealed class Network
{
    internal Network(string[] names, int[] sources, int[] targets, double[]? weights)
    {
        Names = names;
        Sources = sources;
        Targets = targets;
        Weights = weights;
    }

    /// <summary>The number of nodes.</summary>
    public int Nodes => Names.Length;

    /// <summary>The number of bonds.</summary>
    public int Bonds => Sources.Length;

    internal int[] Sources { get; }

    internal int[] Targets { get; }

    /// <summary>From 0 to infinity, already inverted where the user asked for it. Null where the file has none.</summary>
    internal double[]? Weights { get; }

    private string[] Names { get; }

    internal string NameOf(int node) => Names[node];

    /// <summary>The node of this name, or −1.</summary>
    internal int IndexOf(string name) => Array.IndexOf(Names, name);
}
