using System.Globalization;
using nietras.SeparatedValues;

namespace Percolation.Silo.Pages.Tables;

/// <summary>A table with a header row. Numbers keep every digit, and a missing one is NaN, which gnuplot and pandas both skip.</summary>
internal sealed record CsvTable(string FileName, string Text)
{
    /// <summary>Null where there are no rows. Every row has the same columns.</summary>
    public static CsvTable? Of(string fileName, IEnumerable<IEnumerable<(string Column, object? Value)>> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using (var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(text, leaveOpen: true))
        {
            foreach (var cells in rows)
            {
                using var row = writer.NewRow();
                foreach (var (column, value) in cells)
                {
                    row[column].Set(Cell(value));
                }
            }
        }

        return text.GetStringBuilder().Length > 0 ? new(fileName, text.ToString()) : null;
    }

    private static string Cell(object? value) => value switch
    {
        null => "NaN",
        bool flag => flag ? "1" : "0",
        string name => LooksLikeFormula(name) ? $"'{name}" : name,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>A spreadsheet would run such a cell, quoted or not. A negative whole number is just a node's id.</summary>
    private static bool LooksLikeFormula(string text) =>
        (text is ['\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..])
        && !(text is ['-', _, ..] && !text.AsSpan(1).ContainsAnyExceptInRange('0', '9'));
}
