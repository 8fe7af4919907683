namespace Percolation.Engine.Statistics.Fits;

/// <summary>A scaling law fitted from each level upwards, and the one of those fits that is reported.</summary>
internal sealed class Extrapolation
{
    private Extrapolation(Observation[] observations, Cut[] cuts, int levels)
    {
        (Observations, Cuts) = (observations, cuts);
        Cut[] tested = [.. cuts.Where(cut => cut.IsGood && (cut.Levels >= levels || cut == cuts[0]))];
        Best = (tested.Length > 0 ? tested : cuts).MinBy(cut => Elementary.Norm(cut.Error, cut.Systematic))!;
    }

    public Observation[] Observations { get; }

    /// <summary>From the fit with the most levels to that with the fewest.</summary>
    public Cut[] Cuts { get; }

    /// <summary>The fit with the least total error, among those that χ² could refute and does not, if there are any.</summary>
    public Cut Best { get; }

    /// <summary>Null where the observations are too few, or do not determine the law.</summary>
    public static Extrapolation? Of(IEnumerable<Observation> observations, ScalingLaw law)
    {
        Observation[] sound = [.. observations.GroupBy(point => point.Level)
            .Where(level => level.All(point => point.IsSound)).SelectMany(level => level)];
        int[] levels = [.. sound.Select(point => point.Level).Distinct().Order()];
        if (levels.Length < law.Levels - 1)
        {
            return null;
        }

        LinearFit? From(int least, Term[] terms) => LinearFit.Of(sound.Where(point => point.Level >= least), terms);

        // The corrections are largest, and so best measured, at the lowest levels that the corrected law still describes.
        LinearFit? corrected = null;
        foreach (int least in levels.Take(Math.Max(1, levels.Length - law.Levels + 1)))
        {
            var fit = From(least, [.. law.Terms, .. law.Corrections]);
            corrected = corrected is null || fit?.Chance > corrected.Chance ? fit : corrected;
            if (corrected is { IsGood: true })
            {
                break;
            }
        }

        Cut[] cuts = corrected is null ? [] : [.. levels.SkipLast(law.Levels - 2)
            .Where(least => least >= corrected.Observations[0].Level)
            .Select(least => From(least, law.Terms)).OfType<LinearFit>()
            .Select(fit => new Cut(fit, corrected, law))
            .Where(cut => cut.Error > 0 && double.IsFinite(cut.Error + cut.Systematic))];
        return cuts.Length == 0 ? null : new(sound, cuts, law.Levels);
    }
}

/// <summary>A fit of the levels from one upwards, with both errors of its first coefficient.</summary>
internal sealed class Cut
{
    public Cut(LinearFit fit, LinearFit corrected, ScalingLaw law)
    {
        Fit = fit;
        VarianceBySize = fit.VarianceBySize();
        Error = Math.Sqrt(VarianceBySize.Values.Sum());
        IsGood = fit.IsGood;

        // The bias is this fit's response to the corrections as measured. What the data leave open of them, and of any term of
        // the fit itself, counts at its natural size.
        double Response(Func<Observation, double> change) => SymmetricMatrix.Dot(fit.Influence, [.. fit.Observations.Select(change)]);
        double[] responses =
            [.. law.Terms.Select(_ => 0.0), .. law.Corrections.Select(term => Response(p => term.Of(p.Line, p.X.Value)))];
        Bias = Elementary.Norm(
            SymmetricMatrix.Dot(responses, corrected.Coefficients),
            corrected.PriorError(responses),
            fit.PriorError([1, .. law.Terms.Skip(1).Select(_ => 0.0)]));

        double offCritical = Elementary.Norm(Response(p => p.Shift.Below), Response(p => p.Shift.Above)) / Math.Sqrt(2);
        double unexplained = IsGood ? 0 : Error * Math.Sqrt(fit.ChiSquare / fit.DegreesOfFreedom - 1);
        Systematic = Elementary.Norm(Bias, offCritical, unexplained);
    }

    public LinearFit Fit { get; }

    public double Value => Fit.Coefficients[0];

    public double Error { get; }

    /// <summary>What the neglected corrections add to the value, as one sigma.</summary>
    public double Bias { get; }

    /// <summary>The bias, the effect of the threshold's own error, and any scatter that a bad χ² shows.</summary>
    public double Systematic { get; }

    public bool IsGood { get; }

    public SortedDictionary<int, double> VarianceBySize { get; }

    public int LeastLevel => Fit.Observations[0].Level;

    public int Levels => Fit.Observations.DistinctBy(point => point.Level).Count();
}
