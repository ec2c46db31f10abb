using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using QModel.Simulation;

namespace QModel.CompilerServices;

/// <summary>A histogram for each lane. A loop writes rows of vectors, which are spread over the bins a chunk at a time.</summary>
public sealed class LaneHistogram
{
    private readonly double[][] cells;
    private readonly int first;
    private readonly int width;
    private readonly Vector<double> centre;
    private readonly Vector<long>[] bins = new Vector<long>[Kernel.Chunk];
    private Vector<double>[] rows = [];

    internal LaneHistogram(Tally[] tallies, int index, double centre)
    {
        cells = [.. tallies.Select(tally => tally.Cells)];
        (first, width, this.centre) = (tallies[0].Layout.FirstBin(index), tallies[0].Layout.BinWidth, Vector.Create(centre));
    }

    /// <summary>
    /// Room for so many rows, each as wide as a bin: the weight, the value, then the slopes. Cells that the loop never writes stay 0.
    /// </summary>
    public Span<Vector<double>> Rows(int count)
    {
        if (rows.Length < count * width)
        {
            rows = new Vector<double>[count * width];
        }

        return rows;
    }

    /// <summary>Adds the first rows to the bins.</summary>
    public void Add(int count)
    {
        for (var start = 0; start < count; start += bins.Length)
        {
            Spread(rows.AsSpan(start * width, Math.Min(count - start, bins.Length) * width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(Span<Vector<double>> chunk)
    {
        var (count, lanes, size) = (chunk.Length / width, Vector<double>.Count, (nint)width);
        for (var i = 0; i < count; i++)
        {
            var offset = chunk[i * width + 1] - centre;
            bins[i] = Bins.Of(offset);
            chunk[i * width + 1] = offset * chunk[i * width];
        }

        // Unchecked: Bins.Of gives a valid bin for every bit pattern.
        for (var lane = 0; lane < lanes; lane++)
        {
            ref var table = ref cells[lane][first];
            ref var from = ref MemoryMarshal.Cast<Vector<double>, double>(chunk)[lane];
            ref var place = ref MemoryMarshal.Cast<Vector<long>, long>(bins.AsSpan())[lane];
            for (nint i = 0; i < count; i++)
            {
                ref var bin = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref place, i * lanes) * size);
                ref var row = ref Unsafe.Add(ref from, i * size * lanes);
                for (nint cell = 0; cell < size; cell += 2)
                {
                    var pair = Vector128.Create(Unsafe.Add(ref row, cell * lanes), Unsafe.Add(ref row, (cell + 1) * lanes));
                    (Vector128.LoadUnsafe(ref bin, (nuint)cell) + pair).StoreUnsafe(ref bin, (nuint)cell);
                }
            }
        }
    }
}
