using System.Globalization;

namespace QModel;

/// <summary>Columns that are already in memory, checked and sorted as those of a file are.</summary>
public sealed class TraceTable : TraceSource
{
    /// <summary>A table without columns.</summary>
    public TraceTable()
        : this([])
    {
    }

    private TraceTable(IReadOnlyList<TableColumn> columns) => Columns = columns;

    internal IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>A table with one more column. The values are read at each run and never changed.</summary>
    /// <typeparam name="T">Any type of number, <see cref="DateTime"/>, <see cref="DateTimeOffset"/> or <see cref="TimeSpan"/>.</typeparam>
    public TraceTable With<T>(string name, IReadOnlyList<T> values)
        where T : struct, ISpanFormattable
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        return new([.. Columns, new TableColumn<T>(name, values)]);
    }
}

internal abstract class TableColumn(string name)
{
    public string Name => name;

    public abstract int Count { get; }

    /// <summary>The value as text that loses nothing, so that tables and files share one reader.</summary>
    public abstract ReadOnlySpan<char> Format(int row, Span<char> buffer);
}

file sealed class TableColumn<T>(string name, IReadOnlyList<T> values) : TableColumn(name)
    where T : struct, ISpanFormattable
{
    private readonly string? format = default(T) is DateTime or DateTimeOffset or DateOnly or TimeOnly ? "O" : null;

    public override int Count => values.Count;

    public override ReadOnlySpan<char> Format(int row, Span<char> buffer) =>
        values[row].TryFormat(buffer, out var length, format, CultureInfo.InvariantCulture)
            ? buffer[..length]
            : values[row].ToString(format, CultureInfo.InvariantCulture);
}
