using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Percolation.Grains;
using Percolation.Silo.Tests.Pages;

namespace Percolation.Silo.Tests.Telemetry;

/// <summary>Two silo processes, with a real Prometheus and a real OTLP receiver, the Aspire dashboard.</summary>
[Collection(Site.Collection)]
public sealed class MonitoredClusterTests : IDisposable
{
    private const string Token = "0123456789abcdef";

    private static readonly string Here = AppContext.BaseDirectory;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("percolation-monitoring-");
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly List<Child> children = [];
    private readonly int[] silos = [Azurite.FreePort(), Azurite.FreePort()];
    private readonly int prometheus = Azurite.FreePort(), receiver = Azurite.FreePort(), otlp = Azurite.FreePort();

    [Fact]
    public async Task The_alert_rules_pass_promtool_and_fire_when_they_should()
    {
        string promtool = Programs.OnPath("promtool");
        await Start(promtool, ["check", "config", "--syntax-only", Path.Combine(Here, "prometheus/prometheus.yml")])
            .SucceedsAsync();
        await Start(promtool, ["check", "rules", Path.Combine(Here, "prometheus/alerts.yml")]).SucceedsAsync();
        await Start(promtool, ["test", "rules", Path.Combine(Here, "alerts.test.yml")]).SucceedsAsync();
    }

    [Fact]
    public async Task Prometheus_answers_every_Grafana_query_and_the_receiver_gets_all_three_signals()
    {
        string promtool = Programs.OnPath("promtool");
        StartReceiver();
        StartPrometheus();
        using var azurite = await Azurite.StartAsync();
        Assert.SkipWhen(azurite is null, "azurite is not installed.");
        Array.ForEach(silos, port => StartSilo(azurite.Connection, port));
        await UntilAsync("two silos that are up", async () => await ValuesAsync("sum(up)") is [2]);

        await using var grid = await ConnectAsync(azurite.Connection);
        await grid.StartAsync(
            "watched", new() { Model = "tubes2d", Sizes = [16, 32, 64], Realizations = [1_000_000_000] }, cancel: Site.Cancel);
        var grafana = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(Here, "grafana/percolation.json"), Site.Cancel));
        string[] queries = [.. Named(grafana, "expr").Select(query => (string)query!)];
        Assert.NotEmpty(queries);
        foreach (string query in queries.Select(query => query.Replace("$experiment", ".+").Replace("$__rate_interval", "1m")))
        {
            await UntilAsync(query, async () => (await ValuesAsync(query)).Any(double.IsFinite));
        }

        await UntilAsync("a running experiment", async () =>
            await ValuesAsync("percolation_experiment_state{state='running'}") is [1]);
        await grid.StopAsync("watched", Site.Cancel);
        await UntilAsync("a sum over silos that is the count", async () =>
            await ValuesAsync("sum(percolation_realizations_total)") is [double sum]
            && sum == (await grid.StatusAsync("watched", Site.Cancel))!.Done);
        foreach (int port in silos)
        {
            await File.WriteAllTextAsync(Path.Combine(folder.FullName, "metrics"), await ScrapeAsync(port), Site.Cancel);
            await Start("sh", ["-c", "\"$0\" check metrics <metrics", promtool]).SucceedsAsync();
        }

        Assert.Contains("\norleans_", await ScrapeAsync(silos[0]));
        await grid.DeleteAsync("watched", Site.Cancel);
        await UntilAsync("the end of the deleted series", async () => await ValuesAsync("{experiment='watched'}") is []);
        await CheckReceiverAsync();
    }

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        http.Dispose();
        folder.Delete(recursive: true);
    }

    /// <summary>A client gives up after ten seconds, which a busy machine can take.</summary>
    private async Task<IGrid> ConnectAsync(string connection)
    {
        IGrid? grid = null;
        await UntilAsync("a connection", async () =>
            (grid = await Grid.ConnectAsync(new() { Connection = connection }, cancel: Site.Cancel)).IsHealthy);
        return grid!;
    }

    private async Task CheckReceiverAsync()
    {
        await UntilAsync("metrics from both silos", async () =>
            Named(await ReceivedAsync("resources"), "hasMetrics").Count(flag => (bool)flag!) == 2);
        await UntilAsync("the experiment's log", async () =>
            Named(await ReceivedAsync("logs"), "stringValue").Any(text => (string?)text == "Experiment watched is Running"));
        await UntilAsync("a trace from a batch through its sweep to its count", async () =>
        {
            var spans = Named(await ReceivedAsync("spans?limit=1000"), "spans").SelectMany(list => list!.AsArray())
                .ToDictionary(span => (string)span!["spanId"]!, span => span!);
            string Chain(JsonNode span) => (string?)span["parentSpanId"] is not { Length: > 0 } parent ? $"{span["name"]}"
                : $"{(spans.TryGetValue(parent, out var above) ? Chain(above) : "?")} {span["name"]}";
            return spans.Values.Any(span => Chain(span) == "batch sweep count");
        });
    }

    private void StartReceiver() => Start(Programs.Need("Aspire", (string?)AppContext.GetData("OtlpReceiver")), [], new()
    {
        ["ASPNETCORE_URLS"] = $"http://127.0.0.1:{receiver}",
        ["ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL"] = $"http://127.0.0.1:{otlp}",
        ["ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS"] = "true",
        ["ASPIRE_DASHBOARD_TELEMETRY_OPTOUT"] = "true",
        ["DASHBOARD__API__ENABLED"] = "true",
        ["HOME"] = folder.FullName,
    });

    private void StartPrometheus()
    {
        File.WriteAllText(Path.Combine(folder.FullName, "prometheus.yml"), $$"""
            scrape_configs:
              - job_name: percolation
                scrape_interval: 2s
                authorization: { credentials: "{{Token}}" }
                static_configs: [{ targets: ["127.0.0.1:{{silos[0]}}", "127.0.0.1:{{silos[1]}}"] }]
            """);
        Start(
            Programs.OnPath("prometheus"),
            ["--config.file=prometheus.yml", "--storage.tsdb.path=data", $"--web.listen-address=127.0.0.1:{prometheus}"]);
    }

    private void StartSilo(string connection, int port) => Start("dotnet", [Path.Combine(Here, "Percolation.Silo.dll")], new()
    {
        ["PERCOLATE_CLUSTER"] = connection,
        ["PERCOLATE_THREADS"] = "1",
        ["PERCOLATE_SILO_PORT"] = $"{Azurite.FreePort()}",
        ["PERCOLATE_GATEWAY_PORT"] = $"{Azurite.FreePort()}",
        ["PERCOLATE_HTTP_PORT"] = $"{port}",
        ["PERCOLATE_HTTP_TOKEN"] = Token,
        ["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://127.0.0.1:{otlp}",
        ["OTEL_TRACES_SAMPLER"] = "parentbased_always_on",
        ["OTEL_METRIC_EXPORT_INTERVAL"] = "4000",
    });

    private Child Start(string program, string[] arguments, Dictionary<string, string>? variables = null)
    {
        children.Add(new(program, arguments, folder.FullName, variables));
        return children[^1];
    }

    private async Task<string> ScrapeAsync(int port)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{port}/metrics");
        request.Headers.Authorization = new("Bearer", Token);
        using var response = await http.SendAsync(request, Site.Cancel);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(Site.Cancel);
    }

    private async Task<double[]> ValuesAsync(string query)
    {
        var answer = await JsonAsync($"http://127.0.0.1:{prometheus}/api/v1/query?query={Uri.EscapeDataString(query)}");
        return [.. Named(answer, "value").Select(pair => double.Parse((string)pair![1]!, CultureInfo.InvariantCulture))];
    }

    private Task<JsonNode?> ReceivedAsync(string what) => JsonAsync($"http://127.0.0.1:{receiver}/api/telemetry/{what}");

    private async Task<JsonNode?> JsonAsync(string url) => JsonNode.Parse(await http.GetStringAsync(url, Site.Cancel));

    /// <summary>The values of all the properties of this name, at any depth.</summary>
    private static IEnumerable<JsonNode?> Named(JsonNode? node, string name) => node switch
    {
        JsonArray items => items.SelectMany(item => Named(item, name)),
        JsonObject fields => fields.SelectMany(field => field.Key == name ? [field.Value] : Named(field.Value, name)),
        _ => [],
    };

    private async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        string? fault = null;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 90; await Task.Delay(500, Site.Cancel))
        {
            try
            {
                if (await holds())
                {
                    return;
                }
            }
            catch (Exception error) when (error is HttpRequestException or GridException)
            {
                fault = error.Message;
            }
        }

        Assert.Fail($"Waited in vain for {what}. {fault}\n{string.Join('\n', children.Select(child => child.Output))}");
    }
}
