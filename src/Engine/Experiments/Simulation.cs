using System.Diagnostics;
using Percolation.Engine.Networks;
using Percolation.Engine.Results;
using Percolation.Engine.Statistics;
using Percolation.Engine.Sweeps;

namespace Percolation.Engine.Experiments;

/// <summary>Runs an experiment on the calling thread, with nothing stored. It gives the digits that the grid gives.</summary>
public static class Simulation
{
    /// <summary>Runs the experiment to its end.</summary>
    /// <param name="spec">What to run.</param>
    /// <param name="network">The graph, for the model <c>network</c>.</param>
    /// <param name="cancel">Abandons the run.</param>
    /// <exception cref="BadInputException">The spec cannot be run.</exception>
    public static ExperimentResult Run(ExperimentSpec spec, Network? network = null, CancellationToken cancel = default)
    {
        spec = SpecRules.Complete(spec);
        if (spec.Network is { } wanted && wanted.Hash != network?.Hash)
        {
            throw new BadInputException("The spec describes a network. Pass the one that was read with it.");
        }

        long start = Stopwatch.GetTimestamp();
        var schedule = Schedule.Empty;
        var tallies = new Dictionary<Series, Tally>();
        while (schedule.Next(spec, tallies) is { } round)
        {
            schedule = round;
            foreach (var target in round.Targets)
            {
                tallies.TryAdd(target.Series, new Tally(spec, target.Series));
                Fill(tallies[target.Series], target.Count, network, cancel);
            }
        }

        var result = Analysis.Of(spec, schedule, tallies, network);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return result with
        {
            Name = SpecName.Default(spec),
            State = ExperimentState.Completed,
            Run = result.Run with { WallSeconds = seconds, ComputeSeconds = seconds, Samplers = [Sweep.SamplerVersion] },
        };
    }

    private static void Fill(Tally tally, long count, Network? network, CancellationToken cancel)
    {
        if (tally.Count >= count)
        {
            return;
        }

        using var sweep = new Sweep(tally.Spec, tally.Series, network);
        for (long index = tally.Count; index < count; index++)
        {
            cancel.ThrowIfCancellationRequested();
            tally.Add(index, sweep.Run(index, cancel));
        }
    }
}
