using Percolation.Grains.Planning;

namespace Percolation.Grains.Experiments;

/// <summary>Owns the spec and the plan of one experiment. Every call may be repeated.</summary>
[Alias("experiment")]
internal interface IExperimentGrain : IGrainWithStringKey
{
    /// <summary>Checks a request, and starts, resumes or extends the experiment.</summary>
    [Alias("start")]
    Task<StartReply> StartAsync(StartRequest request);

    /// <summary>False where there is no such experiment.</summary>
    [Alias("stop")]
    Task<bool> StopAsync();

    /// <summary>False where there is no such experiment.</summary>
    [Alias("delete")]
    Task<bool> DeleteAsync();

    /// <summary>Hears a silo that works on the experiment of this id, and gives it more to do.</summary>
    [Alias("exchange")]
    Task<Assignment> ExchangeAsync(string id, Offer offer);

    [Alias("peek")]
    Task<Snapshot?> PeekAsync();

    /// <summary>Whether this series is part of the experiment of this id.</summary>
    [Alias("wants")]
    Task<bool> WantsAsync(string id, string series);

    /// <summary>Answers true as soon as the experiment is not running, and otherwise false after some seconds.</summary>
    [Alias("has-ended")]
    Task<bool> HasEndedAsync();
}

[GenerateSerializer, Immutable, Alias("start-request")]
internal sealed record StartRequest(string Name, string Spec, int Sampler, int Threads = 0);

[GenerateSerializer, Immutable, Alias("start-reply")]
internal sealed record StartReply(string[] Notes, string? Refusal = null);

/// <summary>The stored record, with what only a living experiment knows.</summary>
[GenerateSerializer, Immutable, Alias("snapshot")]
internal sealed record Snapshot(ExperimentRecord Record, int Threads, string? Pause);
