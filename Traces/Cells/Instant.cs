namespace QModel.Traces.Cells;

/// <summary>A time with eighteen exact decimals. A double cannot tell Unix times less than 240 ns apart.</summary>
/// <param name="Fraction">From 0 up to <see cref="One"/>.</param>
internal readonly record struct Instant(long Whole, long Fraction) : IComparable<Instant>
{
    public const int Decimals = 18;
    public const long One = 1_000_000_000_000_000_000;

    private const long Billion = 1_000_000_000;

    /// <summary>Digits after the decimal mark as a <see cref="Fraction"/>.</summary>
    public static long FractionOf(ReadOnlySpan<char> digits)
    {
        var kept = Math.Min(digits.Length, Decimals);
        return digits[..kept].AsWhole() * Digits.PowersOfTen[Decimals - kept];
    }

    public int CompareTo(Instant other) => Whole != other.Whole ? Whole.CompareTo(other.Whole) : Fraction.CompareTo(other.Fraction);

    public Instant Since(Instant earlier) => Fraction >= earlier.Fraction
        ? new(Whole - earlier.Whole, Fraction - earlier.Fraction)
        : new(Whole - earlier.Whole - 1, Fraction - earlier.Fraction + One);

    /// <summary>Rounds only once where it can, so that a gap of 0.1 ties with a service of 0.1.</summary>
    public double In(UnitChange unit)
    {
        var (billionths, rest) = Math.DivRem(Fraction, Billion);
        return rest == 0 && Fraction != 0 && Whole < 9_000_000
            ? ((Whole * Billion) + billionths) * unit.Times / (Billion * unit.Over)
            : (Whole + ((double)Fraction / One)) * unit.Times / unit.Over;
    }
}

/// <summary>From one unit of time to another. Each unit is a whole number of every shorter one.</summary>
internal readonly record struct UnitChange(double Times, double Over)
{
    public static UnitChange Between(double fromSeconds, double toSeconds) =>
        fromSeconds >= toSeconds ? new(Math.Round(fromSeconds / toSeconds), 1) : new(1, Math.Round(toSeconds / fromSeconds));
}
