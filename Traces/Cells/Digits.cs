namespace QModel.Traces.Cells;

/// <summary>Searches for digits. Cells are too short for the framework's vectorised searches, which also box until they are optimised.</summary>
internal static class Digits
{
    public static int LeadingDigits(this ReadOnlySpan<char> text)
    {
        var count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
        {
            count++;
        }

        return count;
    }

    public static int TrailingDigits(this ReadOnlySpan<char> text)
    {
        var count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[^(count + 1)]))
        {
            count++;
        }

        return count;
    }

    /// <summary>True for no text too.</summary>
    public static bool IsDigits(this ReadOnlySpan<char> text) => text.LeadingDigits() == text.Length;
}
