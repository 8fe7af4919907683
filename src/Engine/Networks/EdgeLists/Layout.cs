using Percolation.Engine.Networks.Formats;
using Percolation.Engine.Networks.Reading;

namespace Percolation.Engine.Networks.EdgeLists;

/// <summary>How an edge list is laid out, told from its first rows: the delimiter, the title, the header and the ends.</summary>
internal sealed class Layout
{
    private const int MostTitleRows = 100;

    private readonly Draft draft;
    private readonly Sample sample;

    public Layout(Rows rows, Draft draft)
    {
        this.draft = draft;
        var content = rows.Sample.Where(row => !Rows.IsComment(row.Text)).ToArray();
        Delimiter = Delimiters.Of([.. content.Select(row => row.Text)]);
        sample = new(content.Where(row => row.Text != $"sep={Delimiter}"), Delimiter);
        if (sample.Width == 0)
            throw new BadInputException($"{draft.Text.Name} has no edges: no line has two cells. {Format.Advice}");
        int first = NamedHeader() + 1;
        bool hasHeader = first > 0;
        if (!hasHeader)
        {
            first = sample.Rows.TakeWhile(row => !sample.MayBeData(row.Cells, Delimiter == Cells.Blanks)).Count();
            hasHeader = first > 0 && sample.Rows[first - 1].Cells is var above && above.Length == sample.Width && Sample.Filled(above) >= 2;
        }
        Data = [.. sample.Rows.Skip(first)];
        FirstLine = Data.Length > 0 ? Data[0].Line : sample.Rows[^1].Line + 1;
        Header = hasHeader ? sample.Rows[first - 1].Cells : CommentedHeader(rows);
        Width = Header?.Length ?? sample.Width;
        Ends = Header is null ? sample.Ends : EndNames.Find(Header) ?? [.. Enumerable.Range(0, Width).Where(i => Header[i] != "").Take(2)];
        RefuseOtherShapes();
        NoteDoubts(titleRows: hasHeader ? first - 1 : first);
    }

    public char Delimiter { get; }

    public string[]? Header { get; }

    public int Width { get; }

    public int[] Ends { get; }

    /// <summary>The line at which the data start.</summary>
    public long FirstLine { get; }

    /// <summary>The first rows of data.</summary>
    public (long Line, string[] Cells)[] Data { get; }

    /// <summary>The row that gives the ends their usual names, or −1.</summary>
    private int NamedHeader()
    {
        for (int index = 0; index < Math.Min(MostTitleRows, sample.Rows.Count); index++)
        {
            var (line, row) = sample.Rows[index];
            if (EndNames.Find(row) is { } ends && IsHeader(line, row, ends))
                return index;
            if (row.Length == sample.Width && Sample.Filled(row) >= 2 && sample.Ends.Any(end => sample.Recurs(row[end])))
                break;
        }
        return -1;
    }

    private bool IsHeader(long line, string[] row, int[] ends)
    {
        // A title such as "Roads from north to south" also has the usual names in it.
        if (Delimiter == Cells.Blanks && row.Length != sample.Width && ends is not [0, 1])
            return false;
        if (Delimiter == Cells.Blanks && sample.Rows.Take(MostTitleRows).Any(later => later.Line > line && ends is not [0, 1] && EndNames.Find(later.Cells) is [0, 1]))
            return false;
        if (sample.IsUnlikeTheRest(row) || !ends.Any(end => sample.Recurs(row[end])))
            return row[ends[0]].Length > 1 || !row.Any(cell => Number.Is(cell));
        // The names are nodes too. With a number beside them they are an edge; single letters may be either.
        if (row.Any(cell => Number.Is(cell)))
            return false;
        return row[ends[0]].Length > 1 || sample.Ends.All(end => sample.Rows.Any(other => Number.Is(other.Cells.ElementAtOrDefault(end))))
            ? true
            : throw draft.Text.Refusal(line, $"{Wording.List(row)} may be a header or an edge, since its names are nodes too. "
                + "Start the file with a header that says source and target.");
    }

    /// <summary>NumPy and SNAP write the header as a comment.</summary>
    private string[]? CommentedHeader(Rows rows) => rows.Sample
        .Where(row => row.Line < FirstLine && Rows.IsComment(row.Text))
        .Select(row => row.Text.TrimStart().TrimStart('#', '%', '/'))
        .SelectMany(text => new[] { Delimiter, ',', Cells.Blanks }.Select(mark => new Cells(mark).Split(text).ToArray()))
        .LastOrDefault(row => row.Length == sample.Width && Sample.Filled(row) >= 2 && NamesColumns(row));

    private bool NamesColumns(string[] comment) =>
        (EndNames.Find(comment) is [var source, var target] && target == source + 1)
        || (draft.Options.Weight is { } weight && !Number.Is(weight) && comment.Skip(2).Contains(weight, StringComparer.OrdinalIgnoreCase));

    private void RefuseOtherShapes()
    {
        if (Header is not null && Ends.Any(end => Header.Count(name => Columns.Key(name) == Columns.Key(Header[end])) > 1) && EndNames.Find(Header) is not null)
            throw draft.Text.Refusal(FirstLine - 1, "two columns have the name of an end of the edges. Rename one.");
        if (Header is null && sample.IsMatrix())
            throw draft.Text.Refusal(FirstLine, $"this looks like an adjacency matrix, which is not read. {Format.Advice}");
        bool neighbours = Header is not null && Columns.Key(Header[Ends[1]]) is "neighbors" or "neighbours" or "adjacency";
        foreach (var (line, row) in Data.Where(row => row.Cells.Length > Ends.Max()))
        {
            string source = row[Ends[0]], target = row[Ends[1]];
            if (neighbours || (Delimiter == Cells.Blanks && source.EndsWith(':')) || (Number.Whole(source) >= 0 && Delimiters.IsList(target) && !Number.Is(target)))
                throw draft.Text.Refusal(line, $"this looks like an adjacency list, which is not read. {Format.Advice}");
        }
    }

    private void NoteDoubts(int titleRows)
    {
        if (titleRows > 0)
            draft.Notes.Add($"Passed over {Wording.Count(titleRows, "line")} of title, from line {sample.Rows[0].Line}.");
        if (Header is null && Data is [var (line, row), _, ..] && row.Length == Width && !Number.Is(row[Ends[0]]) && !Ends.Any(end => sample.Recurs(row[end])))
            draft.Notes.Add($"Line {line} was read as an edge. If it is a header, name its ends source and target; if a title, start it with #.");
    }
}
