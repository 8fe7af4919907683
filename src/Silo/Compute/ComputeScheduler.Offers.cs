using Percolation.Grains;
using Percolation.Grains.Planning;
using Percolation.Grains.Rosters;

namespace Percolation.Silo.Compute;

/// <summary>This part offers free threads to the experiments, and admits the batches that they answer with.</summary>
internal sealed partial class ComputeScheduler
{
    /// <summary>
    /// Where experiments take turns on a thread, each batch pays some milliseconds for a new sweep and a write of its own. So the
    /// shortest batch grows by this step for each experiment that shares the thread, up to a length that makes that about 1%.
    /// </summary>
    private const double LeastSecondsStep = 0.02, LongestLeastSeconds = 0.5;

    /// <summary>
    /// With more experiments than this, each rests for longer, so that an idle silo's calls stay at a level rate.
    /// </summary>
    private const double MostPolledAtFullRate = 20;

    /// <summary>An experiment whose work this silo cannot take rests this many times as long.</summary>
    private const int ObstacleRests = 8;

    private double Rest => settings.Poll.TotalSeconds * Math.Max(1, budget.Experiments.Count / MostPolledAtFullRate);

    /// <summary>Every event goes through here: it changes the state, and then the offers that are due are made.</summary>
    private void Change(Action change)
    {
        lock (sync)
        {
            change();
            double now = Now, next = now + settings.Heartbeat.TotalSeconds;
            foreach (var (experiment, threads) in budget.Share(now))
                Ask(experiment, threads, now);

            // A dictionary lets its entries be removed while it is enumerated.
            foreach (var experiment in budget.Experiments)
            {
                if (experiment.Offered is not null)
                    continue;
                if (experiment is { IsOpen: false, Jobs.Count: 0 })
                    Finish(experiment, now);
                else if (experiment.NextReport <= now)
                    Ask(experiment, 0, now);
                else
                    next = Math.Min(next, experiment.NextReport);

                double wakes = Math.Max(experiment.RestsUntil, experiment.SilentUntil);
                if (wakes > now && budget.FreeThreads > 0)
                    next = Math.Min(next, wakes);
            }

            // The timer is a little late on purpose, so that what it is set for is due when it fires.
            timer ??= time.CreateTimer(_ => Change(() => { }), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            timer.Change(TimeSpan.FromSeconds(next - now + 0.005), Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>A last offer lets other silos take over at once, or the experiment tidy up after its last batches.</summary>
    private void Finish(LocalExperiment experiment, double now)
    {
        if (experiment.OwesReport || (experiment.OwesLastReport && leavingSince is null))
        {
            experiment.OwesLastReport = false;
            Ask(experiment, 0, now, isLast: true);
            return;
        }

        budget.Remove(experiment);
        sweeper.Forget(experiment.Entry.Id, isLast: budget.Experiments.Count == 0);
        experiment.Finished.SetResult();
    }

    private void Ask(LocalExperiment experiment, int threads, double now, bool isLast = false)
    {
        budget.Offer(experiment, threads);
        if (experiment.InputBytes is null && !isLast)
        {
            Detached.Run(() => MeasureInputAsync(experiment));
            return;
        }

        experiment.OwesReport = false;
        experiment.NextHeartbeat = now + settings.Heartbeat.TotalSeconds;
        var offer = new Offer
        {
            Silo = life,
            Sampler = options.Sweeps.Version,
            Threads = experiment.IsOpen ? options.Threads : 0,
            MemoryBytes = budget.MostBytes(experiment),
            InputBytes = experiment.InputBytes ?? 0,
            FreeThreads = threads,
            FreeBytes = budget.FreeBytes(experiment, now),
            LeastSeconds = Math.Min(LongestLeastSeconds, LeastSecondsStep * budget.Experiments.Count / options.Threads),
            Warm = sweeper.WarmSeries(experiment.Entry.Id),
            Held = [.. experiment.Jobs.Select(job => job.HeldAt(now))],
            Outcomes = [.. experiment.Outcomes],
            Refusal = experiment.Refusal,
            IsLast = isLast,
        };
        var entry = experiment.Entry;
        Detached.Run(() => ExchangeAsync(experiment, entry, offer));
    }

    /// <summary>An input that is not stored counts as empty here. The first batch then fails, and names the cause.</summary>
    private async Task MeasureInputAsync(LocalExperiment experiment)
    {
        try
        {
            long bytes = await inputs.LengthAsync(experiment.Entry.InputHash!, CancellationToken.None) ?? 0;
            Change(() =>
            {
                budget.Offer(experiment, null);
                (experiment.InputBytes, experiment.Trouble) = (bytes, null);
            });
        }
        catch (Exception error)
        {
            CallFailed(experiment, error, owesReport: false);
        }
    }

    private async Task ExchangeAsync(LocalExperiment experiment, RunningExperiment entry, Offer offer)
    {
        try
        {
            var answer = await grains.Experiment(entry.Key).ExchangeAsync(entry, offer);
            Change(() => Accept(experiment, offer, answer));
        }
        catch (Exception error)
        {
            // The planner may have handed out batches in an answer that was lost.
            CallFailed(experiment, error, owesReport: !offer.IsLast);
        }
    }

    private void CallFailed(LocalExperiment experiment, Exception error, bool owesReport)
    {
        logger.CallFailed("experiment", error);

        // In one process nothing heals by itself, but for a call that timed out while the process was suspended.
        if (!settings.Clustered && error is not TimeoutException)
            endings.Announce(experiment.Entry.Key, error);
        Change(() =>
        {
            budget.Offer(experiment, null);
            experiment.OwesReport |= owesReport;
            experiment.SilentUntil = Now + Rest;
            if (error is not TimeoutException)
                troubles.Note(experiment, error);
        });
    }

    private void Accept(LocalExperiment experiment, Offer offer, Assignment answer)
    {
        double now = Now;
        bool hasNews = experiment.OwesReport;
        budget.Offer(experiment, null);
        experiment.Outcomes.RemoveRange(0, offer.Outcomes.Length);
        experiment.OwesLastReport &= answer.IsRunning || hasNews;
        experiment.Obstacle = answer.Obstacle;
        if (experiment.Jobs.Count == 0 && answer.Batches.Length == 0)
            experiment.Trouble = null;
        foreach (var needless in experiment.Jobs.Where(job => answer.Needless.Contains(job.Batch.Id)))
            _ = needless.Cancel.CancelAsync();

        // What it has just heard may have begun a new round, or freed work that had to wait.
        if (offer.Outcomes.Length > 0)
            experiment.RestsUntil = 0;
        if (offer.FreeThreads == 0)
            return;

        long wanted = answer.WantedBytes;
        int admitted = 0;
        budget.Want(experiment, 0);
        foreach (var batch in answer.Batches)
        {
            if (budget.Admit(experiment, batch, answer.Spec, now) is { } job)
            {
                admitted++;
                jobs[batch.Id] = job;
                Detached.Run(() => RealizeAsync(job));
            }
            else
            {
                experiment.OwesReport = true;
                wanted = admitted == 0 ? batch.Bytes : wanted;
            }
        }

        budget.Want(experiment, wanted);
        if (admitted < offer.FreeThreads && !hasNews)
            experiment.RestsUntil = now + Rest * (answer.Obstacle is null ? 1 : ObstacleRests);
    }
}
