using Microsoft.Extensions.Logging;
using Percolation.Grains;
using Percolation.Grains.Status;
using Percolation.Silo.Storage;

namespace Percolation.Silo.Compute;

/// <summary>What has lately gone wrong on this silo, for its report. The scheduler changes it under its lock.</summary>
internal sealed class TroubleLog(TimeProvider time, ILogger logger)
{
    private const int FailuresKept = 20;

    public RecentFailure[] Recent { get; private set; } = [];

    /// <summary>Other errors are those of Orleans while it moves a grain, and pass in a moment.</summary>
    public void Note(LocalExperiment experiment, Exception error)
    {
        string? trouble = error switch
        {
            GridException or StorageAwayException => error.Message,
            TimeoutException => "Finished batches are not being counted: the storage, or a silo, does not answer.",
            _ => null,
        };
        if (trouble is not null && experiment.Trouble is null)
        {
            logger.Waiting(experiment.Entry.Name, trouble);
            Remember(experiment, trouble);
        }

        experiment.Trouble = trouble ?? experiment.Trouble;
    }

    public void Remember(LocalExperiment experiment, string cause) =>
        Recent = [.. Recent.TakeLast(FailuresKept - 1), new(time.GetUtcNow(), experiment.Entry.Name, cause)];
}
