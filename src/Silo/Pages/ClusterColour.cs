using Percolation.Engine.Pictures;

namespace Percolation.Silo.Pages;

/// <summary>The colours of a drawing: pale for a lone site, vivid for a large cluster, and red only for one that crosses.</summary>
internal static class ClusterColour
{
    /// <summary>Around a crossing cluster, so that it stands out in grey print too.</summary>
    public const string Outline = "#2b0a08";

    // Hues a golden section apart never repeat, and those of clusters near in rank are far apart.
    private const double GoldenSection = 0.6180339887498949;

    public static string Of(PictureGraph graph, int cluster)
    {
        if (graph.Clusters[cluster].Crosses.Count > 0)
        {
            return Oklch(0.63, 0.21, 28 + 22 * (cluster % 2));
        }

        long largest = graph.Clusters.First(other => other.Crosses.Count == 0).Size;
        double rank = Math.Log(graph.Clusters[cluster].Size) / Math.Log(Math.Max(largest, 8));
        double hue = 75 + 255 * ((0.7 + cluster * GoldenSection) % 1);
        return Oklch(0.88 - 0.22 * rank, 0.025 + 0.145 * rank, hue);
    }

    public static string OfDual(PictureGraph graph, int cluster) => graph.Clusters[cluster].Crosses.Count > 0 ? "#000" : "#69707d";

    /// <summary>Ottosson's Oklab in polar form, where equal lightness looks equal at every hue, to sRGB.</summary>
    private static string Oklch(double lightness, double chroma, double hue)
    {
        double a = chroma * double.CosPi(hue / 180), b = chroma * double.SinPi(hue / 180);
        double l = Math.Pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        double m = Math.Pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        double s = Math.Pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        byte red = Channel(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s);
        byte green = Channel(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s);
        byte blue = Channel(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
        return "#" + Convert.ToHexStringLower([red, green, blue]);
    }

    private static byte Channel(double linear) =>
        (byte)Math.Round(255 * Math.Clamp(linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.Pow(linear, 1 / 2.4) - 0.055, 0, 1));
}
