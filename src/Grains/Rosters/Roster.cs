using System.Collections.Concurrent;
using System.Globalization;
using Percolation.Grains.Experiments;
using Percolation.Grains.Storage;

namespace Percolation.Grains.Rosters;

/// <summary>
/// The stored list of a cluster's experiments, so that nobody has to read every record to list them or to find those that run.
/// It is only a copy: whoever changes an experiment's record refreshes its entry, and <see cref="RepairAsync"/> makes up for a
/// process that died in between. Any number of processes may use it at once.
/// </summary>
internal sealed class Roster(IRecordStore records)
{
    /// <summary>With 10,000 experiments a page has about 200 kB, and all pages are read in two waves of calls.</summary>
    private const int Pages = 32;

    /// <summary>The one record in which release 0.1.0 kept its roster.</summary>
    private const string UnpagedKey = "all";

    private readonly ConcurrentDictionary<string, Versioned<RosterPage>> known = [];
    private readonly ConcurrentDictionary<string, Changes> changes = [];

    /// <summary>Every entry. Only the pages that have changed since the last call are read.</summary>
    public async Task<RosterEntry[]> ReadAsync(CancellationToken cancel = default)
    {
        var versions = await records.ListAsync(RosterPage.Kind, cancel);
        if (versions.ContainsKey(UnpagedKey))
        {
            await RepairAsync(cancel);
            await records.DeleteAsync(RosterPage.Kind, UnpagedKey, version: null, cancel);
            versions = await records.ListAsync(RosterPage.Kind, cancel);
        }

        return await ReadPagesAsync(versions, cancel);
    }

    /// <summary>Makes an experiment's entry agree with its record, or removes it where there is no record.</summary>
    public async Task RefreshAsync(string key)
    {
        // The keys that pile up while a page is being written all go into its next write.
        string page = PageOf(key);
        var queue = changes.GetOrAdd(page, _ => new());
        Task writing;
        lock (queue)
        {
            queue.Keys.Add(key);
            writing = queue.Last = queue.Next ??= WriteAfterAsync(queue.Last);
        }

        await writing;

        async Task WriteAfterAsync(Task earlier)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            HashSet<string> keys;
            lock (queue)
                (keys, queue.Keys, queue.Next) = (queue.Keys, [], null);
            await WritePageAsync(page, keys);
        }
    }

    /// <summary>Refreshes every entry that is missing, stale or left over.</summary>
    public async Task RepairAsync(CancellationToken cancel = default)
    {
        var entries = await ReadPagesAsync(await records.ListAsync(RosterPage.Kind, cancel), cancel);
        var listed = entries.ToDictionary(entry => entry.Key, entry => entry.Version);
        var stored = await records.ListAsync(ExperimentRecord.Kind, cancel);
        var stale = listed.Keys.Union(stored.Keys).Where(key => listed.GetValueOrDefault(key) != stored.GetValueOrDefault(key));
        foreach (var page in stale.GroupBy(PageOf))
            await WritePageAsync(page.Key, [.. page]);
    }

    private static string PageOf(string key) =>
        (Convert.ToInt32(key[..2], 16) % Pages).ToString("x2", CultureInfo.InvariantCulture);

    private async Task<RosterEntry[]> ReadPagesAsync(IReadOnlyDictionary<string, string> versions, CancellationToken cancel)
    {
        var pages = await Records.ForEachAsync(
            [.. versions.Keys.Where(page => page != UnpagedKey)],
            async page => known.TryGetValue(page, out var kept) && kept.Version == versions[page]
                ? kept
                : await ReadPageAsync(page, cancel),
            cancel);
        return [.. pages.SelectMany(page => page?.Value.Entries ?? [])];
    }

    private async Task<Versioned<RosterPage>?> ReadPageAsync(string page, CancellationToken cancel)
    {
        Versioned<RosterPage>? read;
        try
        {
            read = await records.ReadAsync<RosterPage>(page, cancel);
        }
        catch (GridException error) when (error.IsDamage)
        {
            await RebuildAsync(page, cancel);
            read = await records.ReadAsync<RosterPage>(page, cancel);
        }

        return read is null ? null : known[page] = read;
    }

    /// <summary>Replaces a damaged page in one write, so that nobody sees the roster without its experiments.</summary>
    private async Task RebuildAsync(string page, CancellationToken cancel)
    {
        string? version = (await records.ListAsync(RosterPage.Kind, cancel)).GetValueOrDefault(page);
        var keys = (await records.ListAsync(ExperimentRecord.Kind, cancel)).Keys.Where(key => PageOf(key) == page);
        await records.TryWriteAsync(page, version, new RosterPage(StoredJson.Format, await ReadEntriesAsync(keys)), cancel);
    }

    /// <summary>
    /// The records are read after the page, and the page is written only if it has not changed since. So an entry never replaces
    /// one that was made from a later record.
    /// </summary>
    private async Task WritePageAsync(string page, HashSet<string> keys)
    {
        while (true)
        {
            var stored = await ReadPageAsync(page, CancellationToken.None);
            var before = stored?.Value.Entries ?? [];
            var fresh = await ReadEntriesAsync(keys);
            var listed = before.Where(entry => keys.Contains(entry.Key)).Select(entry => (entry.Key, entry.Version)).ToHashSet();
            if (listed.SetEquals(fresh.Select(entry => (entry.Key, entry.Version))))
                return;

            var after = new RosterPage(StoredJson.Format, [.. before.Where(entry => !keys.Contains(entry.Key)), .. fresh]);
            if (await records.TryWriteAsync(page, stored?.Version, after))
                return;
        }
    }

    private async Task<RosterEntry[]> ReadEntriesAsync(IEnumerable<string> keys) =>
        [.. (await Records.ForEachAsync([.. keys], ReadEntryAsync)).OfType<RosterEntry>()];

    private async Task<RosterEntry?> ReadEntryAsync(string key)
    {
        StoredRow? row = null;
        try
        {
            row = await records.ReadAsync(ExperimentRecord.Kind, key);
            return row is null ? null : RosterEntry.Of(row);
        }
        catch (GridException error) when (error.IsDamage || row is not null)
        {
            // A record that is damaged or newer must not hold up the others. Whoever asks for it by name is told what is wrong.
            return null;
        }
    }

    /// <summary>The writes of one page by this process: the last that was begun, and the one that still takes keys.</summary>
    private sealed class Changes
    {
        public HashSet<string> Keys { get; set; } = [];

        public Task Last { get; set; } = Task.CompletedTask;

        public Task? Next { get; set; }
    }
}
