using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Percolation.Engine.Results;

namespace Percolation.Silo.Telemetry;

/// <summary>What is measured, and under which name this process reports it: alike for Prometheus and for OTLP.</summary>
internal static class Instruments
{
    /// <summary>Of our meters and our activity source, and the start of our log categories.</summary>
    public const string Name = "Percolation";

    private static readonly string Instance = $"{Environment.MachineName}-{Environment.ProcessId}";

    public static MeterProviderBuilder AddTo(MeterProviderBuilder metrics) =>
        metrics.ConfigureResource(Identify).AddMeter(Name, "Microsoft.Orleans", "System.Runtime").AddView(Shape);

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
