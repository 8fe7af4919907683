using System.Diagnostics;
using Percolation.Grains.Tests.Rigs;
using static Percolation.Grains.Tests.Rigs.Trials;

namespace Percolation.Grains.Tests.Clusters;

/// <summary>Real processes. The explicit tests take many minutes, and the script <c>endure</c> runs them.</summary>
public class ChaosTests(SharedAzurite azurite)
{
    [Fact]
    public Task Three_silos_that_suffer_every_kind_of_fault_give_the_digits_of_an_embedded_run() =>
        SufferAsync(seed: 1, [Mishap.Join, Mishap.StorageAway, Mishap.Kill, Mishap.Suspend, Mishap.AllDie]);

    [Fact(Explicit = true)]
    public Task Faults()
    {
        int seed = Setting("SEED", 1);
        var kinds = Enum.GetValues<Mishap>();
        Mishap[] mishaps = [.. Enumerable.Range(0, Setting("FAULTS", 50)).Select(i => kinds[i % kinds.Length])];
        new Random(seed).Shuffle(mishaps);
        return SufferAsync(seed, mishaps);
    }

    [Fact(Explicit = true)]
    public async Task Memory()
    {
        var cluster = await azurite.NewClusterAsync();
        using var silo = new SiloProcess(cluster.Connection, "--cluster-id", cluster.ClusterId);
        await silo.Ready;
        await using var client = await SharedAzurite.ConnectAsync(cluster);
        await client.StartAsync("long", Tubes(1_000_000_000_000) with { Curves = [0.9, 1, 1.1] }, cancel: Cancel);
        var samples = new List<(long Memory, long Stored)>();
        for (int minute = 1; minute <= Setting("MINUTES", 20); minute++)
        {
            await Task.Delay(TimeSpan.FromMinutes(1), Cancel);
            long done = (await client.UntilAsync("long", _ => true)).Done;
            long memory = (await client.SilosAsync(Cancel)).Single().ProcessBytes;
            long stored = (await new StoredBlobs(cluster).LengthsAsync()).Values.Sum();
            samples.Add((memory, stored));
            Say($"minute {minute}: {done} realizations, {memory / 1e6:F1} MB in the silo, {stored} bytes stored");
        }

        // Sums take a byte more whenever they grow 256-fold, and the history a point for each third more work.
        var (middle, last) = (samples[samples.Count / 2 - 1], samples[^1]);
        Assert.True(last.Memory < 1.1 * middle.Memory && last.Stored < 1.1 * middle.Stored, $"From {middle} to {last}.");
    }

    private async Task SufferAsync(int seed, Mishap[] mishaps)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        await using var chaos = new Chaos(await azurite.GetAsync(), seed);
        long start = Stopwatch.GetTimestamp();
        var recoveries = new List<(Mishap Mishap, double Seconds)>();
        foreach (var mishap in mishaps)
        {
            recoveries.Add((mishap, await chaos.SufferAsync(mishap)));
            var elapsed = Stopwatch.GetElapsedTime(start);
            Say($"{recoveries.Count} at {elapsed.TotalSeconds:F0} s: {mishap}, work again after {recoveries[^1].Seconds:F1} s");
        }

        Say($"{(await chaos.CheckAsync()).Done} realizations, with the digits of the embedded run");
        foreach (var kind in recoveries.GroupBy(one => one.Mishap, one => one.Seconds).OrderBy(kind => kind.Key))
            Say($"{kind.Key}: {kind.Count()} times, work again after {kind.Average():F1} s, at most {kind.Max():F1} s");
    }
}
