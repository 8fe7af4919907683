using Microsoft.Extensions.Logging;
using Percolation.Grains;
using Percolation.Grains.Computing;
using Percolation.Grains.Experiments;
using Percolation.Grains.Planning;
using Percolation.Grains.Status;
using Percolation.Silo.Networks;

namespace Percolation.Silo.Computing;

/// <summary>
/// Keeps a silo's threads full. Each thread that comes free is offered to the experiment that has the fewest here. No batch
/// waits in a queue, so none can be stuck behind another, and one is admitted only if its memory is free.
/// </summary>
internal sealed class Workshop : IWorkshop, IDisposable
{
    private const int FailuresKept = 20;

    private readonly Lock sync = new();
    private readonly Dictionary<string, Commission> commissions = [];
    private readonly Dictionary<Guid, Job> jobs = [];
    private readonly Queue<RecentFailure> failures = [];
    private readonly string life = Guid.NewGuid().ToString("N");
    private readonly (IGrainFactory Grains, BatchSweeper Sweeper, NetworkCache Networks, ILogger Logger) use;
    private readonly ComputeOptions options;
    private readonly GridSettings settings;
    private readonly TimeProvider time;
    private readonly ITimer timer;
    private readonly long started;
    private int busy, offered;
    private long reserved;
    private bool leaving;

    public Workshop(
        IGrainFactory grains, BatchSweeper sweeper, NetworkCache networks, ComputeOptions options, GridSettings settings,
        TimeProvider time, ILogger<Workshop> logger)
    {
        (use, this.options, this.settings, this.time) = ((grains, sweeper, networks, logger), options, settings, time);
        started = time.GetTimestamp();
        timer = time.CreateTimer(_ => Change(() => { }), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public int BusyThreads => busy;

    public long ReservedBytes => reserved;

    public RecentFailure[] Failures
    {
        get
        {
            lock (sync)
                return [.. failures];
        }
    }

    private double Now => time.GetElapsedTime(started).TotalSeconds;

    /// <summary>Works on these experiments from now on, and winds up its part in any other.</summary>
    public void Follow(IReadOnlyList<RosterEntry> running) => Change(() =>
    {
        double served = commissions.Values.Select(commission => commission.Served).DefaultIfEmpty().Min();
        foreach (var entry in running.Where(_ => !leaving))
            commissions.TryAdd(entry.Id, new(entry, served));
        foreach (var commission in commissions.Values)
            SetOpen(commission, !leaving && running.Any(entry => entry.Id == commission.Entry.Id));
    });

    /// <summary>Cuts short the batches of an experiment that has ended, and waits until what they finished is counted.</summary>
    public Task WindUpAsync(string key) => WindUpAsync(commission => commission.Entry.Key == key);

    /// <summary>Takes no more work, and hands back what it has.</summary>
    public Task LeaveAsync()
    {
        lock (sync)
            leaving = true;
        return WindUpAsync(_ => true);
    }

    public async Task<Swept> SweepAsync(Guid batch)
    {
        Job job;
        lock (sync)
            job = jobs[batch];
        try
        {
            return await Task.Run(() => use.Sweeper.SweepAsync(job, () => (options.Threads - busy, options.MemoryBytes - reserved)));
        }
        catch (OperationCanceledException) when (job.Cancel.IsCancellationRequested)
        {
            return new(0, [], 0);
        }
        catch (StorageAwayException error)
        {
            await ShouldRetryAsync(batch, error);
            return new(0, [], 0);
        }
        catch (Exception error)
        {
            return new(0, [], 0, new(job.Batch.Range.From, GridException.CauseOf(error)));
        }
        finally
        {
            Change(() => FreeThread(job));
        }
    }

    public async Task<bool> ShouldRetryAsync(Guid batch, Exception error)
    {
        Commission commission;
        lock (sync)
        {
            commission = jobs[batch].Commission;
            if (error is GridException or StorageAwayException && commission.Trouble is null)
            {
                commission.Trouble = error.Message;
                use.Logger.Waiting(commission.Entry.Name, error.Message);
                Remember(commission, error.Message);
            }

            if (!commission.IsOpen)
                return false;
        }

        await Task.Delay(TimeSpan.FromSeconds(1), time);
        return true;
    }

    public void Dispose() => timer.Dispose();

    private Task WindUpAsync(Func<Commission, bool> which)
    {
        var closing = new List<Commission>();
        Change(() =>
        {
            closing.AddRange(commissions.Values.Where(which));
            closing.ForEach(commission => SetOpen(commission, false));
        });
        return Task.WhenAll(closing.Select(commission => commission.Finished.Task));
    }

    private static void SetOpen(Commission commission, bool open)
    {
        commission.IsOpen = open;
        foreach (var job in commission.Jobs.Where(_ => !open))
            _ = job.Cancel.CancelAsync();
    }

    /// <summary>Every event goes through here: it changes the state, and then the offers that are due are made.</summary>
    private void Change(Action change)
    {
        lock (sync)
        {
            change();
            double now = Now, next = double.PositiveInfinity;
            foreach (var commission in commissions.Values.Where(commission => commission is { IsOpen: false, IsAsking: false }).ToList())
                Close(commission);

            // Finished batches that cannot be counted pile up only so far: then the work pauses.
            var hungry = commissions.Values.Reverse()
                .Where(c => c is { IsOpen: true, IsAsking: false } && c.SatedUntil <= now && c.Jobs.Count < 4 * options.Threads + 8)
                .OrderBy(c => c.Sweeping).ThenBy(c => c.Served).ToList();
            foreach (var (i, commission) in hungry.Index())
            {
                int free = options.Threads - busy - offered;
                int share = i == hungry.Count - 1 ? free : Math.Max(1, options.Threads / hungry.Count - commission.Sweeping);
                if (free > 0)
                    Ask(commission, Math.Min(free, share), now);
            }

            foreach (var commission in commissions.Values.Where(commission => commission is { IsOpen: true, IsAsking: false }))
            {
                if (commission.NextHeartbeat <= now)
                    Ask(commission, 0, now);
                else
                    next = Math.Min(next, Math.Min(commission.NextHeartbeat, commission.SatedUntil > now ? commission.SatedUntil : next));
            }

            timer.Change(double.IsFinite(next) ? TimeSpan.FromSeconds(next - now + 0.002) : Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }

    private void Close(Commission commission)
    {
        if (commission.Jobs.Count > 0)
            return;
        if (leaving && commission.NextHeartbeat < double.PositiveInfinity)
        {
            // A last offer, with nothing held, lets the others take over at once.
            Ask(commission, 0, Now);
            commission.NextHeartbeat = double.PositiveInfinity;
            return;
        }

        commissions.Remove(commission.Entry.Id);
        use.Sweeper.Pool.Free(commission.Entry.Id);
        commission.Finished.SetResult();
    }

    private void Ask(Commission commission, int threads, double now)
    {
        (commission.IsAsking, commission.HasNews, commission.NextHeartbeat) = (true, false, now + settings.Heartbeat.TotalSeconds);
        offered += threads;
        var offer = new Offer
        {
            Silo = life,
            Sampler = use.Sweeper.SamplerVersion,
            Threads = leaving ? 0 : options.Threads,
            MemoryBytes = options.MemoryBytes - use.Networks.BytesOf([commission.Entry.Network]),
            FreeThreads = threads,
            FreeBytes = FreeBytes(commission),
            Warm = use.Sweeper.Pool.SeriesOf(commission.Entry.Id),
            Held = [.. commission.Jobs.Select(job =>
                new Held(job.Batch.Id, job.Batch.Series, job.Batch.Range, now - job.Admitted, job.IsSweeping))],
            Outcomes = [.. commission.Outcomes],
            Trouble = commission.Trouble,
        };
        Detached.Run(() => ExchangeAsync(commission, offer));
    }

    /// <summary>A network is in memory once, however many threads sweep it.</summary>
    private long FreeBytes(Commission asking) => options.MemoryBytes - reserved - use.Networks.BytesOf(commissions.Values
        .Where(other => other.Sweeping > 0 || other == asking).Select(other => other.Entry.Network));

    private async Task ExchangeAsync(Commission commission, Offer offer)
    {
        Assignment? assignment = null;
        try
        {
            assignment = await use.Grains.Experiment(commission.Entry.Key).ExchangeAsync(commission.Entry.Id, offer);
        }
        catch (Exception error)
        {
            use.Logger.CallFailed("experiment", GridException.CauseOf(error));
        }

        Change(() =>
        {
            commission.IsAsking = false;
            offered -= offer.FreeThreads;
            commission.Outcomes.RemoveRange(0, assignment is null ? 0 : offer.Outcomes.Length);
            foreach (var needless in commission.Jobs.Where(job => assignment?.Needless.Contains(job.Batch.Id) == true))
                _ = needless.Cancel.CancelAsync();
            int admitted = assignment?.Batches.Count(batch => Admit(commission, batch, assignment.Spec)) ?? 0;
            if (assignment is null || (admitted < offer.FreeThreads && !commission.HasNews))
                commission.SatedUntil = Now + settings.Poll.TotalSeconds;
        });
    }

    /// <summary>Two experiments may have been offered the same memory. A batch that is not held is handed out again.</summary>
    private bool Admit(Commission commission, Batch batch, string spec)
    {
        if (!commission.IsOpen || batch.Bytes > FreeBytes(commission))
            return false;
        var job = jobs[batch.Id] = new(commission, batch, spec, Now);
        commission.Jobs.Add(job);
        (busy, reserved, commission.Sweeping) = (busy + 1, reserved + batch.Bytes, commission.Sweeping + 1);
        Detached.Run(() => RealizeAsync(job));
        return true;
    }

    private async Task RealizeAsync(Job job)
    {
        var commission = job.Commission;
        Outcome? outcome = null;
        try
        {
            outcome = await use.Grains.GetGrain<IRealizationGrain>(0)
                .RealizeAsync(commission.Entry, job.Spec, job.Batch, use.Sweeper.SamplerVersion);
        }
        catch (Exception error)
        {
            use.Logger.CallFailed("realization", GridException.CauseOf(error));
            await job.Cancel.CancelAsync();
            await Task.Delay(settings.Poll, time);
        }

        Change(() =>
        {
            FreeThread(job);
            jobs.Remove(job.Batch.Id);
            commission.Jobs.Remove(job);
            (commission.HasNews, commission.SatedUntil) = (true, 0);
            if (outcome is null)
                return;
            commission.Outcomes.Add(outcome);
            if (outcome.Counted.Length > 0)
                commission.Trouble = null;
            if (outcome.Fault is { } fault)
                Remember(commission, $"Realization {fault.Index} of series {outcome.Series}: {fault.Cause}");
        });
    }

    private void FreeThread(Job job)
    {
        if (!job.IsSweeping)
            return;
        var commission = job.Commission;
        (job.IsSweeping, busy, reserved, commission.Sweeping) = (false, busy - 1, reserved - job.Batch.Bytes, commission.Sweeping - 1);
        commission.Served += Now - job.Admitted;
        (commission.HasNews, commission.SatedUntil) = (true, 0);
    }

    private void Remember(Commission commission, string cause)
    {
        failures.Enqueue(new(time.GetUtcNow(), commission.Entry.Name, cause));
        if (failures.Count > FailuresKept)
            failures.Dequeue();
    }
}
