namespace QModel.Traces;

/// <summary>A fault in a log. The loader adds the file's name and the model's line.</summary>
/// <param name="column">The index among the wanted columns.</param>
internal sealed class TraceException(string cause, long? row = null, int? column = null) : Exception(cause)
{
    public long? Row => row;

    public int? Column => column;
}
