using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Percolation.Silo.Telemetry;

namespace Percolation.Silo.Tests.Pages;

/// <summary>The routes of a grid on a free loopback port, and a client of them.</summary>
internal sealed class Site(Monitoring monitoring) : IAsyncDisposable
{
    /// <summary>Meters belong to the whole process, so the tests that start a site run one at a time.</summary>
    public const string Collection = "sites";

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public Uri Url => monitoring.Url!;

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = monitoring.Url };

    public static async Task<Site> StartAsync(IGrid grid, string? token = null) =>
        new(await Monitoring.StartAsync(grid, new() { Port = 0, Token = token }, Cancel));

    public static IHtmlDocument Parse(string html) => new HtmlParser().ParseDocument(html);

    public Task<string> TextAsync(string path) => Client.GetStringAsync(path, Cancel);

    public async Task<IHtmlDocument> PageAsync(string path) => Parse(await TextAsync(path));

    public async Task<(int Status, string Body)> SendAsync(
        string path, string method = "GET", params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new(method), path);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Client.SendAsync(request, Cancel);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(Cancel));
    }

    public ValueTask DisposeAsync()
    {
        Client.Dispose();
        return monitoring.DisposeAsync();
    }
}
