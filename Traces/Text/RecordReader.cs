namespace QModel.Traces.Text;

/// <summary>
/// Splits lines into fields. A quote counts only at the start of a field, so that a stray one in free text
/// cannot swallow the rows after it; the same is why a quote that is closed badly is an error.
/// </summary>
/// <param name="separator">A space stands for any run of white space.</param>
internal sealed class RecordReader(LineReader lines, char separator)
{
    private (int Start, int Length)[] fields = new (int, int)[16];
    private char[] text = [];
    private char[] unquoted = new char[256];
    private int unquotedLength;

    /// <summary>The line on which the record starts.</summary>
    public long Row { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int index] => text.AsSpan(fields[index].Start, fields[index].Length).Trim();

    public bool Next()
    {
        if (!lines.Next(out var line))
        {
            return false;
        }

        (Row, Count) = (lines.Number, 0);
        if (separator == ' ' || line.AsSpan().Contains('"'))
        {
            SplitQuoted(line);
            return true;
        }

        text = line.Array!;
        var (start, end) = (line.Offset, line.Offset + line.Count);
        while (text.AsSpan(start, end - start).IndexOf(separator) is >= 0 and var length)
        {
            Add(start, length);
            start += length + 1;
        }

        Add(start, end - start);
        return true;
    }

    /// <summary>The number of fields up to the last one that holds anything.</summary>
    public int Filled()
    {
        var count = Count;
        while (count > 0 && this[count - 1].IsEmpty)
        {
            count--;
        }

        return count;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    private void SplitQuoted(ReadOnlySpan<char> rest)
    {
        unquotedLength = 0;
        while (true)
        {
            var start = unquotedLength;
            rest = rest.TrimStart(separator == '\t' ? " " : " \t");
            var isQuoted = rest is ['"', ..];
            rest = isQuoted ? AppendQuoted(rest[1..]) : rest;
            var stop = separator == ' ' ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
            var bare = stop < 0 ? rest : rest[..stop];
            if (isQuoted && !bare.IsWhiteSpace() && lines.Number > Row)
            {
                throw new TraceException("a quote opens a cell here and is not closed at the end of one.", Row);
            }

            Append(bare);
            Add(start, unquotedLength - start);
            if (stop < 0)
            {
                text = unquoted;
                return;
            }

            rest = rest[(stop + 1)..];
        }
    }

    /// <returns>What follows the closing quote, which may be on a later line.</returns>
    private ReadOnlySpan<char> AppendQuoted(ReadOnlySpan<char> rest)
    {
        while (true)
        {
            var quote = rest.IndexOf('"');
            if (quote < 0)
            {
                Append(rest);
                Append("\n");
                rest = unquotedLength < LineReader.LongestLine && lines.Next(out var line)
                    ? line
                    : throw new TraceException("a quote opens a cell here and is never closed.", Row);
            }
            else if (rest[(quote + 1)..] is ['"', ..])
            {
                Append(rest[..(quote + 1)]);
                rest = rest[(quote + 2)..];
            }
            else
            {
                Append(rest[..quote]);
                return rest[(quote + 1)..];
            }
        }
    }

    private void Append(ReadOnlySpan<char> part)
    {
        if (unquotedLength + part.Length > unquoted.Length)
        {
            Array.Resize(ref unquoted, 2 * (unquotedLength + part.Length));
        }

        part.CopyTo(unquoted.AsSpan(unquotedLength));
        unquotedLength += part.Length;
    }

    private void Add(int start, int length)
    {
        if (Count == fields.Length)
        {
            Array.Resize(ref fields, 2 * Count);
        }

        fields[Count++] = (start, length);
    }
}
