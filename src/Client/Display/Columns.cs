namespace Percolation.Client.Display;

/// <summary>A plain table. It never wraps or cuts a number, so it reads the same in a pipe and can be pasted.</summary>
internal static class Columns
{
    /// <param name="alignment">For each column, '&lt;' for the left or '&gt;' for the right.</param>
    /// <param name="rows">The cells. A row may end early.</param>
    public static string Of(string alignment, IReadOnlyList<string[]> rows)
    {
        int[] widths =
            [.. alignment.Select((_, i) => rows.Select(row => i < row.Length ? row[i].Length : 0).DefaultIfEmpty().Max())];
        return string.Join('\n', rows.Select(row => string.Join("   ", row.Select(Pad)).TrimEnd()));

        string Pad(string cell, int i) =>
            (alignment[i] == '>' ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i])).Replace('\n', ' ');
    }
}
