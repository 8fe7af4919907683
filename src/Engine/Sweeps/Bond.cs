namespace Percolation.Engine.Sweeps;

/// <summary>
/// A bond that waits for the rise. Its tag is its <see cref="Winding"/> on a torus, and its number plus 1 in a network.
/// </summary>
internal struct Bond(int level, int a, int b, int tag)
{
    public int Level = level, A = a, B = b, Tag = tag;
}
