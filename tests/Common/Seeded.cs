using CsCheck;

namespace Percolation.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (uint i = 0; i < count; i++)
        {
            var generator = new PCG(i, 0x5EED + i);
            generator.Next();
            cases.Sample(property, seed: generator.ToString(), iter: 1, threads: 1);
        }
    }
}
