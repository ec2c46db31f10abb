namespace QModel.Traces.Cells;

/// <summary>Lengths of time written h:mm:ss, with days in front as .NET, Python and pandas write them.</summary>
internal static class Durations
{
    public static bool TryRead(ReadOnlySpan<char> cell, out Instant seconds)
    {
        seconds = default;
        var scanner = new Scanner(cell);
        if (!scanner.Number(1, 9, out var hours))
        {
            return false;
        }

        var days = 0;
        if (scanner.Take('.') || scanner.Take(" days") || scanner.Take(" day"))
        {
            days = hours;
            scanner.Take(',');
            scanner.SkipSpace();
            if (!scanner.Number(1, 2, out hours))
            {
                return false;
            }
        }

        if (!(scanner.Take(':') && scanner.Number(2, 2, out var minutes) && scanner.Take(':') && scanner.Number(2, 2, out var whole)))
        {
            return false;
        }

        seconds = new((86_400L * days) + (3600L * hours) + (60 * minutes) + whole, scanner.Fraction());
        return scanner.Rest.IsEmpty && minutes < 60 && whole < 60;
    }

    /// <summary>Whether it is like 12:30, which may be hours and minutes or minutes and seconds.</summary>
    public static bool HasTwoParts(ReadOnlySpan<char> cell)
    {
        var scanner = new Scanner(cell);
        var starts = scanner.Number(1, 9, out _) && scanner.Take(':') && scanner.Number(2, 2, out _);
        scanner.Fraction();
        return starts && scanner.Rest.IsEmpty;
    }
}
