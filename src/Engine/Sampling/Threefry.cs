using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Percolation.Engine.Sampling;

/// <summary>
/// Threefry-4×32-20, from Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011), whose rotations
/// and parity constant these are. It needs only additions, rotations and exclusive ors, which every vector unit has.
/// </summary>
internal static unsafe class Threefry<TLanes, T> where TLanes : ILanes<T> where T : unmanaged
{
    private const int Parity = 0x1BD11BDA, ScheduleLength = 24;

    /// <summary>Writes whole groups of a stream, from the group that starts at number <paramref name="first"/>.</summary>
    [MethodImpl(Jit.Hot), SkipLocalsInit]
    public static void Fill(in Address address, int first, int count, int* target)
    {
        int* keys = stackalloc int[ScheduleLength];
        Schedule(address, keys);
        int part = address.Part, low = (int)address.Realization, high = (int)(address.Realization >> 32);
        for (int counter = 0; 4 * (counter & ~15) < count; counter += TLanes.Count)
        {
            T a = TLanes.Add(TLanes.Indices, TLanes.All((first >> 2) + counter));
            T b = TLanes.All(part), c = TLanes.All(low), d = TLanes.All(high);
            Encrypt(keys, ref a, ref b, ref c, ref d);
            int* words = target + 4 * (counter & ~15) + (counter & 15);
            TLanes.Store(a, words);
            TLanes.Store(b, words + 16);
            TLanes.Store(c, words + 32);
            TLanes.Store(d, words + 48);
        }
    }

    /// <summary>One number for each pair of sites: the first word for the counter (a, b, realization + mark·2³²).</summary>
    [MethodImpl(Jit.Hot), SkipLocalsInit]
    public static void FillPairs(in Address address, int* firsts, int* seconds, int mark, int count, int* target)
    {
        int* keys = stackalloc int[ScheduleLength];
        Schedule(address, keys);
        int low = (int)address.Realization, high = (int)(address.Realization >> 32) + mark;
        for (int i = 0; i < count; i += TLanes.Count)
        {
            T a = TLanes.Load(firsts + i), b = TLanes.Load(seconds + i), c = TLanes.All(low), d = TLanes.All(high);
            Encrypt(keys, ref a, ref b, ref c, ref d);
            TLanes.Store(a, target + i);
        }
    }

    [MethodImpl(Jit.Hot), SkipLocalsInit]
    private static void Schedule(in Address address, int* keys)
    {
        int k0 = (int)address.Seed, k1 = (int)(address.Seed >> 32), k2 = address.Model, k3 = address.Size;
        int k4 = Parity ^ k0 ^ k1 ^ k2 ^ k3;
        for (int injection = 0; injection < 6; injection++, keys += 4)
        {
            keys[0] = k0;
            keys[1] = k1;
            keys[2] = k2;
            keys[3] = k3 + injection;
            (k0, k1, k2, k3, k4) = (k1, k2, k3, k4, k0);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Encrypt(int* keys, ref T a, ref T b, ref T c, ref T d)
    {
        for (int* last = keys + 16; ; keys += 8)
        {
            Inject(keys, ref a, ref b, ref c, ref d);
            Round(ref a, ref b, 10, ref c, ref d, 26);
            Round(ref a, ref d, 11, ref c, ref b, 21);
            Round(ref a, ref b, 13, ref c, ref d, 27);
            Round(ref a, ref d, 23, ref c, ref b, 5);
            Inject(keys + 4, ref a, ref b, ref c, ref d);
            if (keys == last) return;
            Round(ref a, ref b, 6, ref c, ref d, 20);
            Round(ref a, ref d, 17, ref c, ref b, 11);
            Round(ref a, ref b, 25, ref c, ref d, 10);
            Round(ref a, ref d, 18, ref c, ref b, 20);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Inject(int* key, ref T a, ref T b, ref T c, ref T d)
    {
        a = TLanes.Add(a, TLanes.All(key[0]));
        b = TLanes.Add(b, TLanes.All(key[1]));
        c = TLanes.Add(c, TLanes.All(key[2]));
        d = TLanes.Add(d, TLanes.All(key[3]));
    }

    [MethodImpl(Jit.Inline)]
    private static void Round(ref T a, ref T b, [ConstantExpected] byte first, ref T c, ref T d, [ConstantExpected] byte second)
    {
        a = TLanes.Add(a, b);
        b = TLanes.Xor(TLanes.RotateLeft(b, first), a);
        c = TLanes.Add(c, d);
        d = TLanes.Xor(TLanes.RotateLeft(d, second), c);
    }
}
