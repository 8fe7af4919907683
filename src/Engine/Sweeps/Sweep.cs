using Percolation.Engine.Experiments;
using Percolation.Engine.Networks;

namespace Percolation.Engine.Sweeps;

/// <summary>The Rising Water sweep over one series. It serves one thread, and holds its memory until it is disposed.</summary>
internal sealed class Sweep(ExperimentSpec spec, Series series, Network? network = null) : IDisposable
{
    /// <summary>Raised by any change to which realization a seed gives.</summary>
    public const int SamplerVersion = 1;

    /// <summary>Measures one realization. The next call overwrites the measurement.</summary>
    public Measurement Run(long index, CancellationToken cancel = default) =>
        throw new NotImplementedException($"{spec}{series}{network}");

    public void Dispose() { }
}
