using Percolation.Grains;

namespace Percolation.Silo.Stores;

/// <summary>
/// Marks an experiment of a store as running in some process. It is a lock on a file, so it ends with that process however
/// it dies. Another process asks for a stop by making a second file.
/// </summary>
internal sealed class RunLock(string store, string key)
{
    private readonly string path = Path.Combine(store, "runs", key);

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
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return error is IOException and not FileNotFoundException;
            }
        }
    }

    public bool IsAskedToStop => File.Exists(StopPath);

    private string StopPath => $"{path}.stop";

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
                Guard(() => File.Delete(StopPath));
                return handle;
            }
            catch (IOException) when (attempt < 9 || IsHeld)
            {
                await Task.Delay(30, cancel);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw Unwritable(error);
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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }
    }

    private GridException Unwritable(Exception error) =>
        new($"The store {store} cannot be written: {error.Message} Check its permissions and the room on its disk.");
}
