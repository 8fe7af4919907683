using Percolation.Grains;

namespace Percolation.Silo.Storage.Embedded;

/// <summary>
/// Marks an experiment of a store as running in some process. It is a lock on a file, so it ends with that process however
/// it dies. Another process asks for a stop by making a second file.
/// </summary>
internal sealed class RunLock(string store, string key)
{
    private const string Folder = "runs", StopEnding = ".stop";

    private readonly string path = Path.Combine(store, Folder, key);

    public bool IsHeld
    {
        get
        {
            try
            {
                if (File.Exists(path))
                    File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
                return false;
            }
            catch (Exception error) when (SharedFiles.IsFault(error))
            {
                return error is IOException and not FileNotFoundException;
            }
        }
    }

    private string StopPath => path + StopEnding;

    /// <summary>The keys of the experiments that are asked to stop. One listing serves the thousands of runs of a scan.</summary>
    public static string[] AskedToStop(string store)
    {
        try
        {
            string[] requests = Directory.GetFiles(Path.Combine(store, Folder), $"*{StopEnding}");
            return [.. requests.Select(request => Path.GetFileNameWithoutExtension(request))];
        }
        catch (Exception error) when (SharedFiles.IsFault(error))
        {
            return [];
        }
    }

    /// <summary>Null where another process holds it.</summary>
    public async Task<IDisposable?> TakeAsync(CancellationToken cancel)
    {
        Guard(() =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            if (!File.Exists(path))
                File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
        });

        // A reader holds it for a moment, to see whether it is held.
        for (int attempt = 0; attempt < 10; attempt++)
        {
            try
            {
                var handle = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.None);
                if (!IsHeld)
                {
                    handle.Dispose();
                    throw NoLocks();
                }

                Guard(() => File.Delete(StopPath));
                return handle;
            }
            catch (IOException) when (attempt < 9 || IsHeld)
            {
                await Task.Delay(30, cancel);
            }
            catch (Exception error) when (SharedFiles.IsFault(error))
            {
                throw StoreDatabase.Unwritable(store, error);
            }
        }

        return null;
    }

    public void AskToStop() => Guard(() => File.WriteAllBytes(StopPath, []));

    private void Guard(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (SharedFiles.IsFault(error))
        {
            throw StoreDatabase.Unwritable(store, error);
        }
    }

    /// <summary>
    /// Without locks, a run would look as if its process had died, and SQLite could not keep two writers apart.
    /// </summary>
    private GridException NoLocks() => new(
        $"The file system of the store {store} has no working file locks, which a store needs. Use a --store on a local disk, " +
        "or a cluster, which needs none: 'percolate cluster init --cluster dir:PATH'.");
}
