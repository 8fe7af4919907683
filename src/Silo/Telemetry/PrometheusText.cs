using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;

namespace Percolation.Silo.Telemetry;

/// <summary>What /metrics gives. Here, and not in OTLP, the libraries' metrics are bent to Prometheus's conventions.</summary>
internal static class PrometheusText
{
    public static void AddTo(MeterProviderBuilder metrics) => Instruments.AddTo(metrics).AddView(Shape).AddPrometheusExporter();

    private static MetricStreamConfiguration? Shape(Instrument instrument) => instrument switch
    {
        // Prometheus wants seconds and bytes, and a view cannot convert a value.
        { Unit: "ms" or "MB" } => MetricStreamConfiguration.Drop,

        // Orleans gives no descriptions, and some of its labels name every silo that it has ever met.
        { Meter.Name: Instruments.Orleans } =>
            new() { Name = Name(instrument), Description = $"Orleans's {instrument.Name}", TagKeys = ["type"] },
        { Meter.Name: Instruments.Runtime } => new() { Name = Name(instrument) },
        _ => null,
    };

    /// <summary>The ending _count belongs to histograms.</summary>
    private static string Name(Instrument instrument) =>
        instrument.Name.EndsWith("count", StringComparison.Ordinal) && instrument is ObservableUpDownCounter<long>
            or ObservableUpDownCounter<int> or ObservableGauge<long> or ObservableGauge<int>
            ? $"{instrument.Name}.now"
            : instrument.Name;
}
