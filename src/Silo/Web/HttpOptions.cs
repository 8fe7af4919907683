using System.Net;

namespace Percolation.Silo.Web;

/// <summary>Where the routes are served, and to whom.</summary>
internal sealed record HttpOptions
{
    public const string TokenVariable = "PERCOLATE_HTTP_TOKEN";

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; } = 8080;

    /// <summary>What every request but /healthz must show. Off loopback there must be one.</summary>
    public string? Token { get; init; }

    /// <summary>A record would print its token.</summary>
    public override string ToString() => $"{Address}:{Port}";
}
