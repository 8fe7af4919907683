using Percolation.Engine.Results;

namespace Percolation.Silo.Pages;

/// <summary>A result as one HTML file that needs no network.</summary>
internal static class Report
{
    public static Task<string> HtmlAsync(ExperimentResult result) => throw new NotImplementedException();
}
