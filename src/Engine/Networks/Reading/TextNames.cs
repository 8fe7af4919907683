using System.Runtime.InteropServices;

namespace Percolation.Engine.Networks.Reading;

/// <summary>A set of names, numbered as they come. Unlike a dictionary of strings, it makes no object for each.</summary>
internal sealed class TextNames
{
    private const int KeyBytes = 6;

    private readonly List<byte> text = [];
    private readonly List<int> starts = [0];

    /// <summary>Open addressing, at most half full: a name's hash in the high half, and its number + 1 in the low.</summary>
    private long[] slots = new long[16];

    public int Count => starts.Count - 1;

    public int Bytes => text.Count;

    public ReadOnlySpan<byte> this[int name] => CollectionsMarshal.AsSpan(text)[starts[name]..starts[name + 1]];

    public int Add(ReadOnlySpan<byte> name)
    {
        var hasher = default(HashCode);
        hasher.AddBytes(name);
        int hash = hasher.ToHashCode(), mask = slots.Length - 1, slot = hash & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask)
        {
            if (slots[slot] >> 32 == hash && this[(int)slots[slot] - 1].SequenceEqual(name))
                return (int)slots[slot] - 1;
        }
        text.AddRange(name);
        starts.Add(text.Count);
        slots[slot] = (long)hash << 32 | (uint)Count;
        if (2 * Count > slots.Length)
            Grow();
        return Count - 1;
    }

    /// <summary>The shorter name first, and then by bytes.</summary>
    public int[] InOrder()
    {
        int[] names = [.. Enumerable.Range(0, Count)];
        Sort(names, new ulong[Count], 0);
        return names;
    }

    /// <summary>Sorts by a key of the length and the next few bytes, and then each tie by the bytes after those.</summary>
    private void Sort(Span<int> names, Span<ulong> keys, int offset)
    {
        for (int i = 0; i < names.Length; i++)
        {
            var name = this[names[i]];
            keys[i] = (ulong)name.Length;
            for (int at = offset; at < offset + KeyBytes; at++)
                keys[i] = keys[i] << 8 | (at < name.Length ? name[at] : 0UL);
        }
        keys.Sort(names);
        for (int first = 0, next = 0; first < names.Length; first = next)
        {
            while (next < names.Length && keys[next] == keys[first])
                next++;
            if (next - first > 1)
                Sort(names[first..next], keys[first..next], offset + KeyBytes);
        }
    }

    private void Grow()
    {
        var larger = new long[2 * slots.Length];
        foreach (long entry in slots)
        {
            if (entry == 0)
                continue;
            int slot = (int)(entry >> 32) & (larger.Length - 1);
            while (larger[slot] != 0)
                slot = (slot + 1) & (larger.Length - 1);
            larger[slot] = entry;
        }
        slots = larger;
    }
}
