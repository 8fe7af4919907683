using System.Buffers.Binary;
using System.Numerics;

namespace Percolation.Engine.Statistics;

/// <summary>The envelope of a stored tally: a version byte, the sums, and a CRC-32C of both.</summary>
internal static class TallyBytes
{
    private const byte Version = 1;

    public static byte[] Seal(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Version);
        write(writer);
        writer.Write(Checksum(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    public static void Open(byte[] bytes, Action<BinaryReader> read)
    {
        int length = bytes.Length - sizeof(uint);
        if (length < 1 || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(length)) != Checksum(bytes.AsSpan(0, length)))
        {
            throw new InvalidDataException("The stored sums are damaged: their checksum is wrong.");
        }

        if (bytes[0] != Version)
        {
            throw new InvalidDataException($"The stored sums have format {bytes[0]}, which needs a newer release.");
        }

        using var stream = new MemoryStream(bytes, 1, length - 1);
        using var reader = new BinaryReader(stream);
        try
        {
            read(reader);
        }
        catch (Exception fault) when (fault is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException("The stored sums are too few for this experiment.", fault);
        }

        if (stream.Position != stream.Length)
        {
            throw new InvalidDataException("The stored sums are too many for this experiment.");
        }
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }
}
