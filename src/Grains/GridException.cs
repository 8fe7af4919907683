namespace Percolation.Grains;

/// <summary>The store or the cluster failed. The message names the cause, holds no secret, and is fit to show as it is.</summary>
[GenerateSerializer, Alias("grid-exception")]
internal sealed class GridException(string message) : Exception(message)
{
    /// <summary>The first line of the innermost message. The lines after it can hold a request's headers.</summary>
    public static string CauseOf(Exception error)
    {
        while (error.InnerException is { } inner)
            error = inner;
        return error.Message.Split('\n')[0].Trim();
    }
}
