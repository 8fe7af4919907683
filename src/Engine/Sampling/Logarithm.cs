using System.Runtime.CompilerServices;

namespace Percolation.Engine.Sampling;

/// <summary>A logarithm made of plain IEEE operations, since the library's differs in the last bit between machines.</summary>
internal static class Logarithm<TLanes, T> where TLanes : ILanes<T> where T : unmanaged
{
    /// <summary>The bits of the float √½, and of the float 2³¹ less those of 1.</summary>
    private const int RootHalf = 0x3F3504F3, Scale = 31 << 23;

    /// <summary>2³¹·u as a float, for a uniform u that is never 0: the odd number 2⌊r/4⌋ + 1, from 32 random bits r.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Odd(T random) => TLanes.ToFloat(TLanes.Or(TLanes.ShiftRight(random, 1), TLanes.All(1)));

    /// <summary>−ln u, as a float that is not negative.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Exponential(T random)
    {
        // u = (1 + t)/2^halvings, with 1 + t in [√½, √2).
        T bits = Odd(random);
        T below = TLanes.And(TLanes.Subtract(TLanes.All(RootHalf + Scale + (1 << 23) - 1), bits), TLanes.All(-1 << 23));
        T t = TLanes.FloatAdd(TLanes.Add(bits, TLanes.Subtract(below, TLanes.All(Scale))), Float(-1));

        // The Chebyshev fit of degree 7 to −ln(1 + t)/t on that range. It is off by at most 2.3·10⁻⁷, either way.
        T sum = Horner(Float(0.0989535074f), t, -0.161262479f);
        sum = Horner(sum, t, 0.172782061f);
        sum = Horner(sum, t, -0.199133479f);
        sum = Horner(sum, t, 0.24968907f);
        sum = Horner(sum, t, -0.33334606f);
        sum = Horner(sum, t, 0.500003751f);
        sum = Horner(sum, t, -0.999999968f);
        return TLanes.FloatAdd(
            TLanes.FloatMultiply(TLanes.ToFloat(below), Float(0.693147181f / (1 << 23))), TLanes.FloatMultiply(sum, t));
    }

    [MethodImpl(Jit.Inline)]
    private static T Horner(T sum, T t, float coefficient) => TLanes.FloatAdd(TLanes.FloatMultiply(sum, t), Float(coefficient));

    [MethodImpl(Jit.Inline)]
    private static T Float(float value) => TLanes.All(BitConverter.SingleToInt32Bits(value));
}
