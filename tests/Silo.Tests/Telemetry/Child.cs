using System.Collections.Concurrent;
using System.Diagnostics;

namespace Percolation.Silo.Tests.Telemetry;

/// <summary>A process that ends with its test, and inherits no setting of ours or of OpenTelemetry.</summary>
internal sealed class Child : IDisposable
{
    private readonly ConcurrentQueue<string?> lines = [];
    private readonly Process process;

    public Child(string program, string[] arguments, string folder, Dictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "OTEL" or "PERCOLATE").ToArray())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in variables ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', lines);

    public async Task SucceedsAsync()
    {
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(process.ExitCode == 0, Output);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}
