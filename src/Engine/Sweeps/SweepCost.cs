using Percolation.Engine.Experiments;
using Percolation.Engine.Models;

namespace Percolation.Engine.Sweeps;

/// <summary>What a sweep takes, from the spec alone and with no clock, so that plans made from it are the same everywhere.</summary>
internal static class SweepCost
{
    /// <summary>Seconds for one realization on one thread of a typical machine.</summary>
    public static double Seconds(ExperimentSpec spec, Series series) =>
        1e-6 + 1e-8 * Catalogue.Get(spec.Model).Sites(spec, series.Size);

    /// <summary>The memory that one sweep holds at its peak.</summary>
    public static double Bytes(ExperimentSpec spec, Series series) =>
        1e6 + Catalogue.Get(spec.Model).Sites(spec, series.Size);
}
