namespace Percolation.Silo.Pages;

/// <summary>The web server of the pages, the JSON routes, /healthz and /metrics.</summary>
internal sealed class Dashboard : IAsyncDisposable
{
    public Uri Url => throw new NotImplementedException();

    public static Task<Dashboard> StartAsync(object grid, HttpOptions options, CancellationToken cancel) =>
        throw new NotImplementedException();

    public ValueTask DisposeAsync() => throw new NotImplementedException();
}
