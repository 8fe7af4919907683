using Percolation.Engine.Experiments;
using Percolation.Engine.Sweeps;

namespace Percolation.Engine.Statistics;

/// <summary>Exact sums over the realizations of one series: neither their order nor their cut into batches changes a bit.</summary>
internal sealed class Tally(ExperimentSpec spec, Series series)
{
    public ExperimentSpec Spec { get; } = spec;

    public Series Series { get; } = series;

    public long Count { get; private set; }

    public long Misses { get; private set; }

    public void Add(long index, Measurement measurement) => (Count, Misses) = (Count + 1, Misses + measurement.Misses);

    public void Merge(Tally other) => (Count, Misses) = (Count + other.Count, Misses + other.Misses);

    public byte[] ToBytes() => [.. BitConverter.GetBytes(Count), .. BitConverter.GetBytes(Misses)];

    public static Tally FromBytes(ExperimentSpec spec, Series series, byte[] bytes) =>
        new(spec, series) { Count = BitConverter.ToInt64(bytes), Misses = BitConverter.ToInt64(bytes, 8) };
}
