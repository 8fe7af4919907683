using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Percolation.Grains.Tests.Rigs;

internal enum Weather { Fair, Unreachable, RefusesWrites, LosesAnswersToWrites }

/// <summary>
/// Stands between silos and their Azurite, on loopback, and makes the storage fail without losing what it holds.
/// </summary>
internal sealed class StorageRelay : IDisposable
{
    private static readonly byte[] Refusal =
        [.. "HTTP/1.1 403 Forbidden\r\nx-ms-error-code: AccountIsDisabled\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8];

    private readonly ConcurrentBag<TcpListener> listeners = [];
    private volatile Weather weather;

    public StorageRelay(Azurite azurite) =>
        Connection = azurite.ConnectionThrough(Listen(azurite.BlobPort), Listen(azurite.TablePort));

    public string Connection { get; }

    public Weather Weather { get => weather; set => weather = value; }

    public void Dispose()
    {
        foreach (var listener in listeners)
            listener.Dispose();
    }

    private int Listen(int target)
    {
        var listener = new TcpListener(IPAddress.Loopback, Azurite.FreePort());
        listener.Start();
        listeners.Add(listener);
        _ = Task.Run(async () =>
        {
            while (true)
                _ = RelayAsync(await listener.AcceptTcpClientAsync(), target);
        });
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task RelayAsync(TcpClient silo, int target)
    {
        using var storage = new TcpClient { NoDelay = true };
        using var _ = silo;
        silo.NoDelay = true;
        await storage.ConnectAsync(IPAddress.Loopback, target);
        bool writing = false;
        await Task.WhenAny(
            PassAsync(silo, storage, bytes =>
            {
                if (bytes.Span.IndexOf(" HTTP/1.1\r\n"u8) > 0)
                    writing = !bytes.Span.StartsWith("GET "u8) && !bytes.Span.StartsWith("HEAD "u8);
                if (!writing || weather != Weather.RefusesWrites)
                    return true;
                silo.GetStream().Write(Refusal);
                return false;
            }),
            PassAsync(storage, silo, _ => !writing || weather != Weather.LosesAnswersToWrites));
    }

    private async Task PassAsync(TcpClient from, TcpClient to, Func<ReadOnlyMemory<byte>, bool> lets)
    {
        byte[] buffer = new byte[1 << 16];
        int count;
        while ((count = await from.GetStream().ReadAsync(buffer)) > 0 && weather != Weather.Unreachable
            && lets(buffer.AsMemory(0, count)))
            await to.GetStream().WriteAsync(buffer.AsMemory(0, count));
    }
}
