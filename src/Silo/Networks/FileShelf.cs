using Percolation.Engine.Networks;
using Percolation.Grains;

namespace Percolation.Silo.Networks;

/// <summary>Networks as files beside the database, where writing a large one holds up no other experiment.</summary>
internal sealed class FileShelf(string directory) : INetworkShelf
{
    public Task<bool> HasAsync(string hash, CancellationToken cancel) => Task.FromResult(File.Exists(PathOf(hash)));

    public Task PutAsync(Network network, CancellationToken cancel) => Task.Run(
        () =>
        {
            string draft = $"{PathOf(network.Hash)}.{Environment.ProcessId}.part";
            try
            {
                Directory.CreateDirectory(directory);
                using (var file = File.Create(draft))
                {
                    NetworkBytes.Write(network, file);
                    file.Flush(flushToDisk: true);
                }

                File.Move(draft, PathOf(network.Hash), overwrite: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                if (File.Exists(draft))
                    File.Delete(draft);
                throw new GridException($"The network cannot be stored in {directory}: {error.Message}");
            }
        },
        cancel);

    public Network Read(string hash)
    {
        try
        {
            using var file = File.OpenRead(PathOf(hash));
            return NetworkBytes.Read(file, hash);
        }
        catch (InvalidDataException error)
        {
            throw new GridException($"{error.Message} Remove {PathOf(hash)} and run the experiment again with --file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new GridException($"The stored network cannot be read: {error.Message} Run the experiment again with --file.");
        }
    }

    public Task RemoveAsync(string hash, CancellationToken cancel)
    {
        if (Directory.Exists(directory))
        {
            foreach (string file in Directory.GetFiles(directory, $"{NetworkShelving.Checked(hash)}*"))
                File.Delete(file);
        }

        return Task.CompletedTask;
    }

    private string PathOf(string hash) => Path.Combine(directory, NetworkShelving.Checked(hash));
}
