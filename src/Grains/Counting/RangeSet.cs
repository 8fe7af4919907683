namespace Percolation.Grains.Counting;

/// <summary>The realizations from <paramref name="From"/> up to, and without, <paramref name="To"/>.</summary>
[GenerateSerializer, Immutable, Alias("index-range")]
internal readonly record struct IndexRange(long From, long To)
{
    [System.Text.Json.Serialization.JsonIgnore]
    public long Count => To - From;
}

/// <summary>A set of indices, as ascending ranges that do not touch. Its size follows its gaps, not its count.</summary>
internal sealed class RangeSet
{
    private readonly List<IndexRange> ranges = [];

    public RangeSet(params IEnumerable<IndexRange> initial)
    {
        foreach (var range in initial)
            Add(range);
    }

    public IReadOnlyList<IndexRange> Ranges => ranges;

    public long Count { get; private set; }

    public void Add(IndexRange range)
    {
        if (range.Count <= 0)
            return;
        int first = FirstEndingAfter(range.From - 1), end = first;
        for (; end < ranges.Count && ranges[end].From <= range.To; end++)
        {
            range = new(Math.Min(range.From, ranges[end].From), Math.Max(range.To, ranges[end].To));
            Count -= ranges[end].Count;
        }

        ranges.RemoveRange(first, end - first);
        ranges.Insert(first, range);
        Count += range.Count;
    }

    public bool Overlaps(IndexRange range) =>
        FirstEndingAfter(range.From) is var i && i < ranges.Count && ranges[i].From < range.To;

    public bool Covers(IndexRange range) => FirstGap(range).Count == 0;

    /// <summary>The first run of indices within a range that are not in the set. It is empty where there is none.</summary>
    public IndexRange FirstGap(IndexRange within)
    {
        int i = FirstEndingAfter(within.From);
        long from = i < ranges.Count && ranges[i].From <= within.From ? ranges[i++].To : within.From;
        long to = Math.Min(within.To, i < ranges.Count ? ranges[i].From : long.MaxValue);
        return new(Math.Min(from, to), to);
    }

    private int FirstEndingAfter(long index)
    {
        var (low, high) = (0, ranges.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = ranges[middle].To > index ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
