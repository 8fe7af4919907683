using Orleans.Storage;
using Percolation.Grains;
using Percolation.Grains.Storage;

namespace Percolation.Silo.Stores;

/// <summary>Grain state in a store. Calls to SQLite block, so they take turns, and hold one thread of the pool at most.</summary>
internal sealed class SqliteGrainStorage(StoreDatabase database) : IGrainStorage, IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    /// <summary>A disk that is full or damaged does not mend itself, so the runs of this process end at once.</summary>
    public event Action<GridException>? Failed;

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var row = await AccessAsync(() => database.Read(stateName, grainId.Key.ToString()));
        (grainState.RecordExists, grainState.ETag) = (row is not null, row?.Version);
        grainState.State = row is null ? default! : StoredJson.FromBytes<T>(row.Body);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        byte[] body = StoredJson.ToBytes(grainState.State);
        grainState.ETag = await AccessAsync(() => database.Write(stateName, grainId.Key.ToString(), grainState.ETag, body))
            ?? throw new InconsistentStateException("Another process has changed the record.");
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await AccessAsync(() => database.Delete(stateName, grainId.Key.ToString()));
        (grainState.RecordExists, grainState.ETag) = (false, null);
    }

    public void Dispose() => turn.Dispose();

    private async Task<T> AccessAsync<T>(Func<T> access)
    {
        await turn.WaitAsync().ConfigureAwait(false);
        try
        {
            return await Task.Run(access).ConfigureAwait(false);
        }
        catch (GridException error)
        {
            Failed?.Invoke(error);
            throw;
        }
        finally
        {
            turn.Release();
        }
    }
}
