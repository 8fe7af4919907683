using System.Text.Json;
using System.Text.Json.Nodes;

namespace Percolation.Reports;

/// <summary>Lays out the tool's own JSON as a result's is laid out.</summary>
internal static class JsonText
{
    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n" };

    public static string Of(JsonNode node) => node.ToJsonString(Layout);
}
