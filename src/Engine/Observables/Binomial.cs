namespace Percolation.Engine.Observables;

/// <summary>
/// The probabilities that n of M elements are occupied at p. They are built outwards from the most likely n by the ratio of
/// neighbours and then normalized, so no factorial is formed, and they are as good for 10¹⁰ elements as for ten.
/// </summary>
internal sealed class Binomial
{
    /// <summary>Terms below this share of the greatest are left out: together they weigh less than a double can show.</summary>
    private const double Negligible = 1e-17;

    private readonly double[] weights, tails;

    public Binomial(long elements, double p)
    {
        p = Math.Clamp(p, 0, 1);
        long mode = Math.Min(elements, (long)((elements + 1) * p));
        List<double> below = [1], above = [1];
        for (long n = mode; n > 0 && below[^1] > Negligible; n--) below.Add(below[^1] * n / (elements - n + 1) * (1 - p) / p);
        for (long n = mode; n < elements && above[^1] > Negligible; n++)
        {
            above.Add(above[^1] * (elements - n) / (n + 1) * p / (1 - p));
        }
        double total = below.Sum() + above.Sum() - 1;
        weights = [.. Enumerable.Reverse(below).Concat(above.Skip(1)).Select(weight => weight / total)];
        First = mode - below.Count + 1;
        tails = new double[weights.Length + 1];
        for (int i = weights.Length - 1; i >= 0; i--) tails[i] = Math.Min(1, tails[i + 1] + weights[i]);
        tails[0] = 1;
    }

    public long First { get; }

    public long Last => First + weights.Length - 1;

    public double this[long n] => weights[n - First];

    public double AtLeast(long n) => tails[Math.Clamp(n - First, 0, weights.Length)];
}
