namespace Percolation.Grains;

/// <summary>The store or the cluster failed. The message names the cause, holds no secret, and is fit to show as it is.</summary>
[GenerateSerializer, Alias("grid-exception")]
internal sealed class GridException(string message, Exception? cause = null) : Exception(message, cause);
