namespace QModel.Experiments;

/// <summary>Joins the progress of a run's parts into one share that never falls, told from one thread at a time.</summary>
internal sealed class ProgressMeter(IProgress<double>? listener)
{
    private readonly Lock gate = new();
    private double done;

    /// <summary>Takes the progress of one of so many equal parts; null if nobody listens.</summary>
    public Action<double>? Part(int index, int count) => listener is null ? null : share =>
    {
        lock (gate)
        {
            if ((index + Math.Clamp(share, 0, 1)) / count is var total && total > done)
            {
                listener.Report(done = total);
            }
        }
    };
}
