using Percolation.Engine.Models.Lengths;

namespace Percolation.Engine.Tests.Models;

/// <summary>The distribution that a law really draws, over all its random numbers.</summary>
internal static class LawShares
{
    private const long Draws = LengthLaw.Draws;

    public static double Quantile(this LengthLaw law, double share) =>
        law.Draw((int)(long)Math.Clamp(share * Draws, 0, Draws - 1));

    /// <summary>The share of the lengths that are at most this one.</summary>
    public static double ShareBelow(this LengthLaw law, double length)
    {
        long from = 0, to = Draws;
        while (from < to)
        {
            long middle = (from + to) / 2;
            if (law.Draw((int)middle) <= length) from = middle + 1;
            else to = middle;
        }
        return (double)from / Draws;
    }
}
