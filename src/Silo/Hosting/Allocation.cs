using System.Globalization;

namespace Percolation.Silo.Hosting;

/// <summary>The cores and the memory that this process has been given, by its machine, its container or its batch job.</summary>
internal sealed record Allocation(int Cores, long MemoryBytes)
{
    /// <summary>In a container, .NET keeps its own heap to this share of the limit, and reports only that as available.</summary>
    private const double HeapShare = 0.75;

    private const long Mebibyte = 1 << 20;

    public static Allocation Current { get; } =
        new Allocation(Environment.ProcessorCount, MemoryLimit()).Within(Environment.GetEnvironmentVariable);

    /// <summary>
    /// No more than SLURM has granted. Not every site enforces that with cgroups, but all tell it in these variables.
    /// </summary>
    public Allocation Within(Func<string, string?> variable)
    {
        long? granted = Positive("SLURM_CPUS_PER_TASK") ?? Positive("SLURM_CPUS_ON_NODE");
        long? mebibytes = Positive("SLURM_MEM_PER_NODE") / TasksOnNode() ?? Positive("SLURM_MEM_PER_CPU") * (granted ?? 1);
        return new((int)Math.Min(Cores, granted ?? Cores), Math.Min(MemoryBytes, mebibytes * Mebibyte ?? MemoryBytes));

        long? Positive(string name) =>
            int.TryParse(variable(name), NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0
                ? number
                : null;

        // Where srun starts several silos on a node, they share its memory as they share its cores.
        long TasksOnNode() => Math.Clamp(
            Positive("SLURM_CPUS_ON_NODE") / Positive("SLURM_CPUS_PER_TASK") ?? 1, 1, Positive("SLURM_NTASKS") ?? long.MaxValue);
    }

    /// <summary>Sweeps take their memory outside .NET's heap, so the whole of a container's limit counts.</summary>
    private static long MemoryLimit()
    {
        // The threshold is 90% or more of the true limit. So what is "available" lies below it only where the heap is capped.
        var memory = GC.GetGCMemoryInfo();
        bool isCapped = memory.TotalAvailableMemoryBytes < memory.HighMemoryLoadThresholdBytes;
        bool isUsersCap = Environment.GetEnvironmentVariable("DOTNET_GCHeapHardLimit") is not null
            || Environment.GetEnvironmentVariable("DOTNET_GCHeapHardLimitPercent") is not null;
        return isCapped && !isUsersCap ? (long)(memory.TotalAvailableMemoryBytes / HeapShare) : memory.TotalAvailableMemoryBytes;
    }
}
