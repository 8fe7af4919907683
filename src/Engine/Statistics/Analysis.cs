using Percolation.Engine.Experiments;
using Percolation.Engine.Networks;
using Percolation.Engine.Results;

namespace Percolation.Engine.Statistics;

/// <summary>From tallies to a result.</summary>
internal static class Analysis
{
    public static ExperimentResult Of(
        ExperimentSpec spec, Schedule schedule, IReadOnlyDictionary<Series, Tally> tallies, Network? network = null) => new()
        {
            Spec = spec,
            Sizes = [.. schedule.Targets.Where(target => target.Census is null).Select(target => new SizeResult
            {
                Size = target.Size,
                Realizations = tallies.GetValueOrDefault(target.Series)?.Count ?? 0,
            })],
        };
}
