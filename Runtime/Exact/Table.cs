using System.Runtime.CompilerServices;
using QModel.CompilerServices;

namespace QModel.Exact;

/// <summary>One term of a polynomial: a packed jet, times the monomial of a point.</summary>
internal readonly record struct Term(Point Step, double[] Weight);

/// <summary>A jet at each point of a lattice: the coefficients of a power series, known only up to a common factor.</summary>
internal sealed class Table(Lattice lattice, JetLayout layout, CancellationToken cancellation)
{
    private readonly double[] data = new double[checked(lattice.Keys.Length * layout.Width)];

    public Lattice Lattice => lattice;

    public JetLayout Layout => layout;

    public Span<double> this[int index] => data.AsSpan(index * layout.Width, layout.Width);

    /// <summary>The series 1.</summary>
    public static Table Unit(Lattice lattice, JetLayout layout, CancellationToken cancellation)
    {
        var unit = new Table(lattice, layout, cancellation);
        unit.data[0] = 1;
        return unit;
    }

    public Table Blank() => new(lattice, layout, cancellation);

    public Table Copy()
    {
        var copy = Blank();
        data.CopyTo(copy.data, 0);
        return copy;
    }

    public void Clear() => Array.Clear(data);

    public Jet Read(Point point) => layout.Unpack(this[point.Index]);

    /// <summary>Adds a table times a polynomial. If that table is this one, the effect is to divide it by 1 less the polynomial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Table source, params ReadOnlySpan<Term> polynomial)
    {
        cancellation.ThrowIfCancellationRequested();
        var (keys, guards, jets, from, to) = (lattice.Keys, lattice.Guards, layout, source.data, data);
        for (var index = 0; index < keys.Length; index++)
        {
            foreach (ref readonly var term in polynomial)
            {
                if (Lattice.Fits(term.Step.Key, keys[index], guards))
                {
                    jets.AddProduct(ref to[index * jets.Width], ref term.Weight[0], ref from[(index - term.Step.Index) * jets.Width]);
                }
            }
        }
    }

    /// <summary>The product of two series. It takes time only for cells that are not 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Table Times(Table other)
    {
        var (product, steps, guards, width) = (Blank(), other.Occupied(), lattice.Guards, layout.Width);
        foreach (var point in Occupied())
        {
            cancellation.ThrowIfCancellationRequested();
            var room = lattice.Top - point;
            for (var i = 0; i < steps.Length && steps[i].Index <= room.Index; i++)
            {
                if (Lattice.Fits(steps[i].Key, room.Key, guards))
                {
                    layout.AddProduct(ref product.data[(point.Index + steps[i].Index) * width], ref data[point.Index * width], ref other.data[steps[i].Index * width]);
                }
            }
        }

        return product;
    }

    /// <summary>The top coefficient of the product of two series.</summary>
    public Jet TopOfProduct(Table other)
    {
        var sum = new double[layout.Width];
        for (var index = 0; index < lattice.Keys.Length; index++)
        {
            layout.AddProduct(ref sum[0], ref this[index][0], ref other[lattice.Top.Index - index][0]);
        }

        return layout.Unpack(sum);
    }

    /// <summary>Keeps the largest value near 1, by a power of two, which rounds nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rescale()
    {
        var largest = 0.0;
        for (var i = 0; i < data.Length; i += layout.Width)
        {
            largest = data[i] > largest ? data[i] : largest;
        }

        if (largest is > 1e10 or (< 1e-10 and > 0))
        {
            var scale = Math.ScaleB(1, -Math.ILogB(largest));
            foreach (ref var entry in data.AsSpan())
            {
                entry *= scale;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[] Occupied()
    {
        var points = new List<Point>();
        for (var index = 0; index < lattice.Keys.Length; index++)
        {
            if (!layout.IsZero(this[index]))
            {
                points.Add(new(lattice.Keys[index], index));
            }
        }

        return [.. points];
    }
}
