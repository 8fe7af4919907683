using Orleans.Concurrency;
using Percolation.Engine.Results;
using Percolation.Grains.Computing;
using Percolation.Grains.Counting;

namespace Percolation.Grains.Status;

/// <summary>The aggregator of a whole experiment: it keeps the extrapolated threshold, from the sums of every series.</summary>
[Alias("estimate")]
internal interface IEstimateGrain : IGrainWithStringKey
{
    /// <summary>
    /// Null where there is no such experiment. A large network takes a while to load, for the names of its nodes.
    /// </summary>
    [Alias("status"), ResponseTimeout("00:02:00")]
    Task<PackedStatus?> NamedStatusAsync();

    /// <summary>The same, without the names of a network's nodes.</summary>
    [Alias("plain-status")]
    Task<PackedStatus?> StatusAsync();

    [Alias("milestone")]
    Task<Milestone?> MilestoneAsync();
}

[Reentrant, GrainType("estimate")]
internal sealed class EstimateGrain(INetworks networks, TimeProvider time) : Grain, IEstimateGrain
{
    private readonly Appraiser appraiser = new();

    public async Task<PackedStatus?> NamedStatusAsync() => PackedStatus.Of(await AppraiseAsync(named: true));

    public async Task<PackedStatus?> StatusAsync() => PackedStatus.Of(await AppraiseAsync(named: false));

    public async Task<Milestone?> MilestoneAsync() =>
        await AppraiseAsync(named: false) is { Result: { Threshold: { } threshold } result } status
            ? new(status.Done, result.Run.ComputeSeconds, threshold.Value, threshold.Error, threshold.Systematic)
            : null;

    private async Task<ExperimentStatus?> AppraiseAsync(bool named)
    {
        string key = this.GetPrimaryKeyString();
        if (await GrainFactory.Experiment(key).PeekAsync() is not { Record: var record } snapshot)
            return null;
        var ledgers =
            await Task.WhenAll(record.SeriesKeys().Select(series => GrainFactory.Aggregator(key, record.Id, series).PeekAsync()));
        var network = named && record.ReadSpec().Network is { } spec ? await networks.GetAsync(spec.Hash) : null;
        return appraiser.Appraise(snapshot, [.. ledgers.OfType<Ledger>()], network, time.GetUtcNow());
    }
}

/// <summary>A status on the wire, where its result is the JSON that users get.</summary>
[GenerateSerializer, Immutable, Alias("packed-status")]
internal sealed record PackedStatus(
    string Result,
    SeriesProgress[] Series,
    double Fraction,
    double? SecondsLeft,
    int Threads,
    string? Pause,
    string? Failure,
    Milestone[] History,
    DateTimeOffset Created)
{
    public static PackedStatus? Of(ExperimentStatus? status) => status is null ? null : new(
        status.Result.ToJson(), [.. status.Series], status.Fraction, status.SecondsLeft, status.Threads, status.Pause,
        status.Failure, [.. status.History], status.Created);

    public ExperimentStatus Unpack() => new()
    {
        Result = ExperimentResult.FromJson(Result),
        Series = Series,
        Fraction = Fraction,
        SecondsLeft = SecondsLeft,
        Threads = Threads,
        Pause = Pause,
        Failure = Failure,
        History = History,
        Created = Created,
    };
}
