using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Percolation.Engine.Pictures;
using Percolation.Silo.Pages.Drawings;

namespace Percolation.Silo.Pages;

/// <summary>One realization as SVG: a group for each cluster, with plain attributes that every editor reads.</summary>
internal static class Drawing
{
    private static readonly XNamespace Ns = "http://www.w3.org/2000/svg";

    // In pixels: the longer side of the system, and the margin around it.
    private const double Side = 800;
    private const double Margin = 12;

    // In units of the distance between neighbours.
    private const double Overhang = 0.7;
    private const double TubeWidth = 0.5;
    private const double DotWidth = 0.56;
    private const double BondWidth = 0.2;

    /// <param name="picture">What to draw.</param>
    /// <param name="title">Names the realization. It is the file's title, and is not drawn.</param>
    public static string Svg(Picture picture, string title)
    {
        double scale = Side / (Math.Max(picture.Width, picture.Height) + 2 * Overhang);
        double inset = Margin + Overhang * scale;
        double width = Math.Ceiling(picture.Width * scale + 2 * inset), height = Math.Ceiling(picture.Height * scale + 2 * inset);
        var svg = new XElement(
            Ns + "svg",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("viewBox", $"0 0 {Number(width)} {Number(height)}"),
            new XElement(Ns + "title", XmlText.Of(title)),
            new XElement(Ns + "desc", Description(picture)),
            new XElement(Ns + "rect", new XAttribute("width", width), new XAttribute("height", height), new XAttribute("fill", "#fff")),
            new XElement(
                Ns + "g",
                new XAttribute("transform", FormattableString.Invariant($"matrix({scale:g7} 0 0 {-scale:g7} {inset:g7} {height - inset:g7})")),
                new XAttribute("fill", "none"),
                Graph("graph", picture.Graph, picture.Dual is null ? 1 : 0.72, ClusterColour.Of),
                picture.Dual is { } dual ? Graph("dual", dual, 0.3, ClusterColour.OfDual) : null));
        return svg + "\n";
    }

    private static string Description(Picture picture) =>
        $"Each cluster has one colour, brighter for larger. {Crossing(picture.Graph, "cluster", "is red, with a dark outline")}"
        + (picture.Dual is { } dual ? $" The dual graph is in thin grey lines. {Crossing(dual, "dual cluster", "is black")}" : "");

    private static string Crossing(PictureGraph graph, string noun, string look)
    {
        string[] axes = [.. graph.Clusters.SelectMany(cluster => cluster.Crosses).Distinct().Order(StringComparer.Ordinal)];
        return axes.Length == 0 ? $"No {noun} crosses." : $"A {noun} that crosses (along {string.Join(", ", axes)}) {look}.";
    }

    private static XElement Graph(string id, PictureGraph graph, double weight, Func<PictureGraph, int, string> colour)
    {
        var sites = graph.Sites.ToLookup(stroke => stroke.Cluster);
        var bonds = graph.Bonds.ToLookup(stroke => stroke.Cluster);
        bool tubes = graph.Sites.Any(site => !IsDot(site));

        // The smallest first, so that the largest lie on top.
        var clusters = sites.Concat(bonds).Select(group => group.Key).Distinct().OrderDescending().Select(cluster =>
        {
            bool crosses = graph.Clusters[cluster].Crosses.Count > 0;
            string sitePath = Path(sites[cluster], tubes), bondPath = Path(bonds[cluster], tubes: false);
            double siteWidth = weight * (tubes ? TubeWidth : DotWidth), bondWidth = id == "dual" ? 0.1 : weight * BondWidth;
            var outline = crosses && id == "graph" ? new XAttribute("stroke", ClusterColour.Outline) : null;
            return new XElement(
                Ns + "g",
                new XAttribute("stroke", colour(graph, cluster)),
                crosses ? new XAttribute("class", "crossing") : null,
                outline is null ? null : Strokes(bondPath, bondWidth + 0.14, round: true, outline),
                outline is null ? null : Strokes(sitePath, siteWidth + 0.14, round: !tubes, outline),
                Strokes(bondPath, bondWidth, round: true),
                Strokes(sitePath, siteWidth, round: !tubes));
        });
        return new XElement(Ns + "g", new XAttribute("id", id), clusters);
    }

    private static XElement? Strokes(string path, double width, bool round, XAttribute? colour = null) => path.Length == 0
        ? null
        : new XElement(
            Ns + "path",
            colour,
            new XAttribute("stroke-width", Number(width)),
            round ? new XAttribute("stroke-linecap", "round") : null,
            new XAttribute("d", path));

    private static string Path(IEnumerable<Stroke> strokes, bool tubes)
    {
        var path = new StringBuilder();
        foreach (var stroke in strokes)
        {
            double dx = stroke.X2 - stroke.X1, dy = stroke.Y2 - stroke.Y1;

            // The tubes of a line meet end to end, so each is drawn a little short to show the breaks.
            double cut = tubes && !IsDot(stroke) ? Math.Min(0.2, 0.06 / double.Hypot(dx, dy)) : 0;
            path.Append(CultureInfo.InvariantCulture, $"M{Number(stroke.X1 + cut * dx)} {Number(stroke.Y1 + cut * dy)}");
            path.Append(CultureInfo.InvariantCulture, $"l{Number((1 - 2 * cut) * dx)} {Number((1 - 2 * cut) * dy)}");
        }

        return path.ToString();
    }

    private static bool IsDot(Stroke stroke) => stroke.X1 == stroke.X2 && stroke.Y1 == stroke.Y2;

    private static string Number(double value) => (Math.Round(value, 3) + 0.0).ToString(CultureInfo.InvariantCulture);
}
