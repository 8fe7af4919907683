using Percolation.Engine.Experiments;
using Percolation.Engine.Networks;

namespace Percolation.Engine.Pictures;

/// <summary>
/// One realization at one p, laid out in the plane with neighbours about 1 apart: x to the right and y upwards, from 0.
/// In 3D it is the middle slice, and its clusters are those of the whole system. Empty sites are left out.
/// </summary>
/// <param name="Dual">The dual graph, where it was asked for.</param>
internal sealed record Picture(double Width, double Height, PictureGraph Graph, PictureGraph? Dual)
{
    /// <summary>The very realization that an experiment with this spec has at this size and index.</summary>
    /// <exception cref="BadInputException">The picture would be too large, or the model has no dual.</exception>
    public static Picture Of(ExperimentSpec spec, int size, long index, double p, bool dual, Network? network = null) =>
        throw new NotImplementedException();
}

/// <param name="Sites">A tube is a stroke, and any other site a stroke of no length.</param>
/// <param name="Bonds">The open bonds. One that leaves a torus is drawn as two stubs.</param>
/// <param name="Clusters">The largest first.</param>
internal sealed record PictureGraph(IReadOnlyList<Stroke> Sites, IReadOnlyList<Stroke> Bonds, IReadOnlyList<PictureCluster> Clusters);

internal readonly record struct Stroke(double X1, double Y1, double X2, double Y2, int Cluster);

/// <param name="Crosses">The names of the axes that the cluster crosses or winds around.</param>
internal sealed record PictureCluster(long Size, IReadOnlyList<string> Crosses);
