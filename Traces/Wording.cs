using System.Globalization;

namespace QModel.Traces;

/// <summary>Pieces of messages. Text from a log is cut short and cannot steer a terminal.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 40;

    public static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"\"{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}\"";
    }

    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        var rest = all.Count > LongestList ? $" and {Number(all.Count - LongestList)} more" : "";
        return string.Join(", ", all.Take(LongestList).Select(name => Quote(name))) + rest;
    }
}
