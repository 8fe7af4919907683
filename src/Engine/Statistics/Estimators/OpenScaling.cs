using Percolation.Engine.Models;
using Percolation.Engine.Results;
using Percolation.Engine.Statistics.Fits;

namespace Percolation.Engine.Statistics.Estimators;

/// <summary>The paper's estimators, for open boundaries: p_av = aΔ + p_c, and Δ ∝ L^(−1/ν).</summary>
internal sealed class OpenScaling : IScaling
{
    /// <summary>With fewer, Δ is too uncertain to weigh a point by.</summary>
    public const int LeastRealizations = 8;

    private readonly IReadOnlyList<Axis> axes;
    private readonly (int Size, OnsetStatistics[] Onsets)[] sizes;
    private readonly int[] kinds;

    public OpenScaling(IReadOnlyList<Axis> axes, IEnumerable<Tally> tallies)
    {
        this.axes = axes;
        kinds = [.. axes.Select(axis => axis.Kind)];
        sizes = [.. tallies.Select(tally => (tally.Series.Size, axes.Select((_, a) => OnsetStatistics.Of(tally, a)).ToArray()))];
        Joint = Line([.. Enumerable.Range(0, axes.Count)]);
    }

    public Extrapolation? Joint { get; }

    public FittedEstimate? Threshold() => Joint is null ? null : Plot(
        "p_av = aΔ + p_c, fitted to all axes with one intercept; equivalent axes share a slope", "Δ", "p_av", false).Describe(Joint);

    public Estimate? Along(int axis) => Line([axis])?.Best is { } cut
        ? new() { Value = cut.Value, Error = cut.Error, Systematic = cut.Systematic }
        : null;

    public FittedEstimate? InverseNu()
    {
        // A face shifts the effective size by a site or two.
        var law = new ScalingLaw(
            [new((_, size) => -Elementary.Log(size)), .. Term.ByKind(kinds, _ => 1)],
            [.. Term.ByKind(kinds, size => 1 / size, prior: 2)]);
        var points = sizes.SelectMany(size => size.Onsets.Select((onset, axis) =>
            new Observation(size.Size, axis, size.Size, onset.Sd.Log(), 1 / Math.Sqrt(onset.Count))));
        return Extrapolation.Of(points, law) is { } fit
            ? Plot("Δ ∝ L^(−1/ν), fitted to all axes with one slope", "L", "Δ", true).Describe(fit)
            : null;
    }

    private Extrapolation? Line(int[] chosen)
    {
        if (sizes.Length < 2)
        {
            return null;
        }

        // The line bends by a term near Δ²: p is not exactly the scaling field (Δ²), and the faces shift the shape (Δ/L, which is
        // Δ^2.3 in 2D and Δ^1.9 in 3D). In units of p_c, its coefficient is of order one.
        int[] lines = [.. chosen.Select(axis => kinds[axis])];
        double unit = sizes[^1].Onsets.Average(onset => onset.Mean.Value);
        var law = new ScalingLaw(
            [new((_, _) => 1), .. Term.ByKind(lines, spread => spread)],
            [.. Term.ByKind(lines, spread => spread * spread / unit, prior: 1)]);
        return Extrapolation.Of(
            sizes.SelectMany(size => chosen.Select(axis => size.Onsets[axis]).Select((onset, line) =>
                new Observation(size.Size, line, onset.Sd, onset.Mean, onset.Error))),
            law);
    }

    private FitPlot Plot(string method, string x, string y, bool logarithmic) =>
        new(method, x, y, logarithmic, [.. axes.Select(axis => axis.Name)]);
}
