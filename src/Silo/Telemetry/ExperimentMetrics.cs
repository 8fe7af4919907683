using System.Diagnostics;
using System.Diagnostics.Metrics;
using Percolation.Engine.Experiments;
using Percolation.Engine.Results;
using Percolation.Grains;
using Percolation.Grains.Status;

namespace Percolation.Silo.Telemetry;

/// <summary>
/// The series labelled <c>experiment</c>. They are read from the stored state when a scrape or an export asks, and by one silo
/// only: so they hold what is counted, a sum over silos counts nothing twice, and a deleted experiment leaves nothing behind.
/// </summary>
internal sealed class ExperimentMetrics : IDisposable
{
    // With three axes, these keep each metric under the 2000 series that OpenTelemetry allows it.
    public const int MostExperiments = 50;
    public const int MostSizes = 12;

    // One collection calls every instrument, and they share one reading of the grid.
    private static readonly TimeSpan Fresh = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Meter meter = new(Instruments.Name);
    private readonly Lock gate = new();
    private readonly IGrid grid;
    private ExperimentStatus[] experiments = [];
    private long readAt;

    public ExperimentMetrics(IGrid grid)
    {
        this.grid = grid;
        meter.CreateObservableCounter(
            "percolation.realizations",
            () => Read().Select(status => new Measurement<long>(status.Done, Tags(status))),
            description: "Realizations that are counted and stored.");
        Gauge("realizations.planned", "Realizations planned, to the end of the current round.", status => status.Planned);
        Gauge("progress", "The share of the work that is done, from 0 to 1.", status => status.Fraction);
        Gauge("time_left", "The time to the end at the present pace.", status => status.SecondsLeft, "s");
        Gauge("threshold", "The extrapolated threshold.", status => status.Result.Threshold?.Value);
        Gauge("threshold.error", "The threshold's statistical error.", status => status.Result.Threshold?.Error);
        Gauge("threshold.systematic", "The threshold's systematic error.", status => status.Result.Threshold?.Systematic);
        OnsetGauge("onset.mean", "The mean onset, p_av.", onset => onset.Mean);
        OnsetGauge("onset.sd", "The standard deviation of the onset, Delta.", onset => onset.Sd);
        meter.CreateObservableGauge(
            "percolation.experiment.state",
            () => Read().Select(status => new Measurement<int>(1, [.. Tags(status), new("state", State(status))])),
            description: "1 for the state that the experiment is in: running, paused, stopped, completed or failed.");
    }

    public void Dispose() => meter.Dispose();

    private static string State(ExperimentStatus status) => status.Pause is null ? SpecWords.Of(status.State) : "paused";

    private static KeyValuePair<string, object?>[] Tags(ExperimentStatus status) => [new("experiment", status.Name)];

    private void Gauge(string name, string description, Func<ExperimentStatus, double?> read, string? unit = null) =>
        meter.CreateObservableGauge(
            $"percolation.{name}",
            () => from status in Read()
                  let value = read(status)
                  where value is not null
                  select new Measurement<double>(value.Value, Tags(status)),
            unit,
            description);

    private void OnsetGauge(string name, string description, Func<Onset, double?> read) =>
        meter.CreateObservableGauge(
            $"percolation.{name}",
            () => from status in Read()
                  from size in status.Result.Sizes.TakeLast(MostSizes)
                  from axis in size.Onset
                  let value = read(axis.Value)
                  where value is not null
                  select new Measurement<double>(value.Value, [.. Tags(status), new("size", size.Size), new("axis", axis.Key)]),
            description: description);

    /// <summary>Those that run, then the newest. While the grid is out of reach, the last that were read.</summary>
    private ExperimentStatus[] Read()
    {
        lock (gate)
        {
            if (readAt == 0 || Stopwatch.GetElapsedTime(readAt) > Fresh)
            {
                try
                {
                    using var cancel = new CancellationTokenSource(Patience);
                    var all = grid.ListAsync(cancel.Token).WaitAsync(cancel.Token).GetAwaiter().GetResult();
                    experiments = [.. all.Reverse().OrderBy(status => status.State != ExperimentState.Running)];
                }
                catch (Exception fault) when (fault is GridException or OperationCanceledException)
                {
                    // The counts then stand still, which is what the alert for a stalled experiment looks for.
                }

                readAt = Stopwatch.GetTimestamp();
            }

            return [.. experiments.Where(status => grid.Publishes(status.Name)).Take(MostExperiments)];
        }
    }
}
