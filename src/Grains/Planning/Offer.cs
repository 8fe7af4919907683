using Percolation.Grains.Counting;

namespace Percolation.Grains.Planning;

/// <summary>
/// What a silo tells an experiment: all that it holds, what has ended, and what it can take. Since each offer is whole, any of
/// them may be lost or repeated, and a planner that has just been activated learns from them what is under way.
/// </summary>
[GenerateSerializer, Immutable, Alias("offer")]
internal sealed record Offer
{
    /// <summary>Names the silo in this life of its process.</summary>
    [Id(0)]
    public required string Silo { get; init; }

    [Id(1)]
    public required int Sampler { get; init; }

    /// <summary>All its compute threads; none once it is leaving.</summary>
    [Id(2)]
    public required int Threads { get; init; }

    [Id(3)]
    public required long MemoryBytes { get; init; }

    [Id(4)]
    public int FreeThreads { get; init; }

    [Id(5)]
    public long FreeBytes { get; init; }

    /// <summary>The series for which it has a sweep ready.</summary>
    [Id(6)]
    public string[] Warm { get; init; } = [];

    [Id(7)]
    public Held[] Held { get; init; } = [];

    [Id(8)]
    public Outcome[] Outcomes { get; init; } = [];

    /// <summary>Why it cannot get its finished batches counted.</summary>
    [Id(9)]
    public string? Trouble { get; init; }
}

/// <summary>
/// A range of one series, for one thread. It is cut short once it has taken twice its <paramref name="Seconds"/>.
/// </summary>
[GenerateSerializer, Immutable, Alias("batch")]
internal sealed record Batch(Guid Id, string Series, IndexRange Range, double Seconds, long Bytes, string? Trace = null);

/// <summary>A batch that a silo has had for <paramref name="Age"/> seconds, and is sweeping or delivering.</summary>
[GenerateSerializer, Immutable, Alias("held")]
internal sealed record Held(Guid Id, string Series, IndexRange Range, double Age, bool Sweeping);

/// <summary>
/// How a batch ended: it swept <paramref name="Done"/> realizations, and the aggregator vouched for some ranges.
/// </summary>
[GenerateSerializer, Immutable, Alias("outcome")]
internal sealed record Outcome(Guid Id, string Series, IndexRange[] Counted, long Done, double Seconds, Fault? Fault = null);

/// <summary>The realization at which a sweep threw, and why.</summary>
[GenerateSerializer, Immutable, Alias("fault")]
internal sealed record Fault(long Index, string Cause);

/// <summary>The answer to an offer: new batches of this spec, and those held that are no longer needed.</summary>
[GenerateSerializer, Immutable, Alias("assignment")]
internal sealed record Assignment(string Spec, Batch[] Batches, Guid[] Needless)
{
    public static Assignment Nothing { get; } = new("", [], []);
}
