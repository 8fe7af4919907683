using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Percolation.Engine.Results;
using Percolation.Grains;

namespace Percolation.Silo.Telemetry;

/// <summary>What is measured, and under which name this process reports it: alike for Prometheus and for OTLP.</summary>
internal static class Instruments
{
    // Each renewal of the experiments' instruments takes ten more, for good.
    private const int MostStreams = 20_000;

    private static readonly string Instance = $"{Environment.MachineName}-{Environment.ProcessId}";

    public static MeterProviderBuilder AddTo(MeterProviderBuilder metrics) => metrics
        .ConfigureResource(Identify)
        .AddMeter(GridTelemetry.Name, "Microsoft.Orleans", "System.Runtime")
        .SetMaxMetricStreams(MostStreams)
        .AddView(Shape);

    /// <summary>OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES come last, and so prevail.</summary>
    public static void Identify(ResourceBuilder resource) =>
        resource.AddService("percolation", serviceVersion: new RunRecord().Version, serviceInstanceId: Instance)
            .AddEnvironmentVariableDetector();

    private static MetricStreamConfiguration? Shape(Instrument instrument) => instrument.Name switch
    {
        // A batch is about a second of work, or one realization, which can take an hour.
        "percolation.batch.duration" =>
            new ExplicitBucketHistogramConfiguration { Boundaries = [0.01, 0.1, 0.25, 0.5, 1, 1.5, 2, 4, 10, 30, 120, 600, 3600] },
        _ => null,
    };
}
