using System.Text.Json.Serialization;
using Percolation.Engine.Statistics;
using Percolation.Engine.Sweeps;

namespace Percolation.Engine.Experiments;

/// <summary>The plan of an experiment up to the end of its current round. It is stored, so its property names stay.</summary>
internal sealed record Schedule
{
    /// <summary>Before the first round.</summary>
    public static Schedule Empty { get; } = new();

    /// <summary>Every series of the experiment, with the count at which it ends this round.</summary>
    public IReadOnlyList<Target> Targets { get; init; } = [];

    /// <summary>The next round, or null where the experiment is complete. Every target must have been reached.</summary>
    public Schedule? Next(ExperimentSpec spec, IReadOnlyDictionary<Series, Tally> tallies)
    {
        Target[] next = [.. spec.Sizes.Select((size, i) => new Target(size, spec.Realizations[i]))];
        return next.SequenceEqual(Targets) ? null : new() { Targets = next };
    }

    public double SecondsLeft(ExperimentSpec spec, IReadOnlyDictionary<Series, Tally> tallies) =>
        (Next(spec, tallies) ?? this).Targets.Sum(target =>
            (target.Count - (tallies.GetValueOrDefault(target.Series)?.Count ?? 0)) * SweepCost.Seconds(spec, target.Series));
}

/// <summary>The realizations 0 to Count − 1 of a series.</summary>
internal sealed record Target(int Size, long Count, double? Census = null, double Step = 0)
{
    [JsonIgnore]
    public Series Series => new(Size, Census is double p ? new CensusPoint(p, Step) : null);
}
