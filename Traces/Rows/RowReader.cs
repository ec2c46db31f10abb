namespace QModel.Traces.Rows;

/// <summary>One pass over the rows of a table, giving the text of the wanted columns only.</summary>
internal abstract class RowReader(IDisposable? source = null) : IDisposable
{
    /// <summary>The number by which the user finds the current row: in a file, its line.</summary>
    public abstract long Row { get; }

    /// <summary>Whether the format makes 1.234 a decimal unless some cell shows otherwise.</summary>
    public virtual bool ImpliesDecimalPoint => true;

    /// <summary>What the user should know, once all rows are read.</summary>
    public virtual IEnumerable<string> Notes => [];

    public abstract bool Next();

    public abstract ReadOnlySpan<char> Cell(int column);

    /// <summary>Whether the cell was a number before it was text, so that no convention applies to it.</summary>
    public virtual bool IsTyped(int column) => false;

    public void Dispose() => source?.Dispose();
}
