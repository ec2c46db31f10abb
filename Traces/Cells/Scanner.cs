namespace QModel.Traces.Cells;

/// <summary>Takes the parts of a time from the front of a cell.</summary>
internal ref struct Scanner(ReadOnlySpan<char> text)
{
    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public bool Take(char expected)
    {
        var found = !Rest.IsEmpty && Rest[0] == expected;
        Rest = found ? Rest[1..] : Rest;
        return found;
    }

    public bool Take(string word)
    {
        var found = Rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        Rest = found ? Rest[word.Length..] : Rest;
        return found;
    }

    public bool Number(int fewestDigits, int mostDigits, out int value)
    {
        var length = 0;
        for (value = 0; length < mostDigits && length < Rest.Length && char.IsAsciiDigit(Rest[length]); length++)
        {
            value = (10 * value) + (Rest[length] - '0');
        }

        Rest = length >= fewestDigits ? Rest[length..] : Rest;
        return length >= fewestDigits;
    }

    /// <summary>A decimal mark and its digits as an <see cref="Instant.Fraction"/>; 0 if there is none.</summary>
    public long Fraction()
    {
        if (Rest is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return 0;
        }

        var digits = Rest[1..];
        var length = digits.LeadingDigits();
        Rest = digits[length..];
        return Instant.FractionOf(digits[..length]);
    }

    public void SkipSpace() => Rest = Rest.TrimStart();
}
