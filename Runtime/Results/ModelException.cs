namespace QModel;

/// <summary>A model cannot be run with the given parameters or data. The message names the place and the cause.</summary>
public class ModelException : Exception
{
    internal ModelException(string message, int line = 0, Exception? cause = null)
        : base(message, cause) => Line = line;

    /// <summary>The line of the model file that is at fault, from 1; 0 if no one line is.</summary>
    public int Line { get; }
}

/// <summary>A queue has more work than it can do, so the model has no steady state.</summary>
public sealed class OverloadException : ModelException
{
    internal OverloadException(string message, int line = 0)
        : base(message, line)
    {
    }
}
