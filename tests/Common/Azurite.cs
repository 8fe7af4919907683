using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace Percolation.Tests;

/// <summary>
/// The real Azurite from npm, found on PATH, with its blob and table services on free loopback ports and in memory.
/// </summary>
internal sealed class Azurite : IDisposable
{
    private static int lastPort = 20000 + Random.Shared.Next(90) * 100;

    private readonly string key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(64));
    private readonly DirectoryInfo directory = Directory.CreateTempSubdirectory("azurite-");
    private readonly Process process;

    private Azurite(string program)
    {
        string[] arguments =
        [
            "--silent", "--disableTelemetry", "--inMemoryPersistence", "--skipApiVersionCheck",
            "--blobHost", "127.0.0.1", "--blobPort", $"{BlobPort}", "--tableHost", "127.0.0.1", "--tablePort", $"{TablePort}",
            "--queueHost", "127.0.0.1", "--queuePort", $"{FreePort()}",
        ];
        process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = directory.FullName,
            RedirectStandardOutput = true,
            Environment = { ["AZURITE_ACCOUNTS"] = $"trial:{key}" },
        })!;
    }

    public static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "azurite")).FirstOrDefault(File.Exists);

    public int BlobPort { get; } = FreePort();

    public int TablePort { get; } = FreePort();

    public string Connection => ConnectionThrough(BlobPort, TablePort);

    /// <summary>Null where Azurite is not installed, unless CI=true.</summary>
    public static async Task<Azurite?> StartAsync()
    {
        if (Program is null)
        {
            return Environment.GetEnvironmentVariable("CI") != "true"
                ? null
                : throw new InvalidOperationException("CI needs azurite on PATH.");
        }

        var azurite = new Azurite(Program);
        while (await azurite.process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Contains("Table service is successfully listening", StringComparison.Ordinal))
                return azurite;
        }

        azurite.Dispose();
        throw new InvalidOperationException("Azurite ended as it started.");
    }

    /// <summary>
    /// A loopback port below those that the system gives to outgoing connections, which could take it meanwhile.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(IPAddress.Loopback, Interlocked.Increment(ref lastPort)));
                return ((IPEndPoint)socket.LocalEndPoint!).Port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // The next one, then.
            }
        }
    }

    public string ConnectionThrough(int blobPort, int tablePort) =>
        $"DefaultEndpointsProtocol=http;AccountName=trial;AccountKey={key};" +
        $"BlobEndpoint=http://127.0.0.1:{blobPort}/trial;TableEndpoint=http://127.0.0.1:{tablePort}/trial";

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
        directory.Delete(recursive: true);
    }
}
