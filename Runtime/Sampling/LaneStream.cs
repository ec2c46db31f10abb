using System.Numerics;
using System.Runtime.CompilerServices;
using QModel.Sampling;

namespace QModel.CompilerServices;

/// <summary>
/// One xoshiro256+ stream in each lane, seeded by its replication alone, so that the vector width changes nothing.
/// It fills a buffer at a time: drawing inside a model's loop would run it out of registers.
/// </summary>
public sealed class LaneStream
{
    private readonly Vector<double>[] buffer = new Vector<double>[Kernel.Chunk];
    private Vector<ulong> s0;
    private Vector<ulong> s1;
    private Vector<ulong> s2;
    private Vector<ulong> s3;

    internal LaneStream()
    {
    }

    internal void Seed(RandomStream[] seeds)
    {
        (s0, s1, s2, s3) = (Word(), Word(), Word(), Word());

        Vector<ulong> Word()
        {
            Span<ulong> words = stackalloc ulong[Vector<ulong>.Count];
            for (var lane = 0; lane < words.Length; lane++)
            {
                words[lane] = seeds[lane].NextBits();
            }

            return new(words);
        }
    }

    /// <summary>Variates strictly between 0 and 1, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vector<double>> Uniforms(int count)
    {
        var variates = buffer.AsSpan(0, count);
        var (a, b, c, d) = (s0, s1, s2, s3);
        for (var i = 0; i < variates.Length; i++)
        {
            // The top 52 bits become the mantissa of a number in [1, 2).
            var bits = ((a + d) >>> 12) | Vector.Create(0x3FF0000000000000UL);
            variates[i] = Vector.AsVectorDouble(bits) - Vector.Create(1 - 1.0 / (1L << 53));
            var t = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= t;
            d = (d << 45) | (d >>> 19);
        }

        (s0, s1, s2, s3) = (a, b, c, d);
        return variates;
    }

    /// <summary>Exponential variates with mean 1, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vector<double>> Exponentials(int count)
    {
        Uniforms(count);
        var variates = buffer.AsSpan(0, count);
        for (var i = 0; i < variates.Length; i++)
        {
            variates[i] = LaneLog.Negated(variates[i]);
        }

        return variates;
    }

    /// <summary>Standard normal variates by Box and Muller's method, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vector<double>> Normals(int count)
    {
        Uniforms(count + count % 2);
        for (var i = 0; i < count; i += 2)
        {
            var radius = Vector.SquareRoot(LaneLog.Negated(buffer[i]) * 2);
            var (sine, cosine) = LaneCircle.At(buffer[i + 1] - Vector.Create(0.5));
            (buffer[i], buffer[i + 1]) = (radius * sine, radius * cosine);
        }

        return buffer.AsSpan(0, count);
    }
}
