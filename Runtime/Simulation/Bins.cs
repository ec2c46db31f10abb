using System.Numerics;
using System.Runtime.CompilerServices;

namespace QModel.Simulation;

/// <summary>
/// The bins of every histogram: eight to each doubling of the distance from the centre, on both sides. They are read
/// off a number's bits, and need no scale to be known beforehand. The middle bin holds what lies at the centre itself.
/// </summary>
internal static class Bins
{
    public const int Middle = 8 * 112;
    public const int Count = 2 * Middle + 1;

    private const int Shift = 52 - 3;

    // Distances from 2^-56 to 2^56.
    private const long Smallest = (1023 - 56) * 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double offset)
    {
        var bits = BitConverter.DoubleToInt64Bits(offset);
        var (sign, steps) = ((int)(bits >> 63), Math.Clamp((int)(((bits & long.MaxValue) >> Shift) - Smallest), 0, Middle));
        return Middle + ((steps ^ sign) - sign);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Of(Vector<double> offset)
    {
        var sign = Vector.LessThan(offset, Vector<double>.Zero);
        var above = (Vector.AsVectorInt64(Vector.Abs(offset)) >>> Shift) - Vector.Create(Smallest);

        // Clamped as 32-bit halves, for which every vector unit has an instruction. The upper halves end as 0.
        var steps = Vector.AsVectorInt64(Vector.Min(Vector.Max(Vector.AsVectorInt32(above), Vector<int>.Zero), Vector.Create(Middle)));
        return Vector.Create((long)Middle) + ((steps ^ sign) - sign);
    }

    /// <summary>The bins that reach this far from the centre.</summary>
    public static Window Within(double distance) => new(Of(-distance), Of(distance));

    public static double Low(int bin) => bin > Middle ? Edge(bin - Middle) : -Edge(Middle - bin + 1);

    public static double High(int bin) => Low(bin + 1);

    private static double Edge(int steps) => BitConverter.Int64BitsToDouble((Smallest + steps) << Shift);
}
