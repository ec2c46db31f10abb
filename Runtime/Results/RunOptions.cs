namespace QModel;

/// <summary>Overrides for one run of an experiment.</summary>
public sealed record RunOptions
{
    /// <summary>Replaces the experiment's seed.</summary>
    public ulong? Seed { get; init; }

    /// <summary>The most threads to use; all cores by default. It never changes the results.</summary>
    public int? Threads { get; init; }

    /// <summary>Replaces the experiment's number of customers, cycles or replications.</summary>
    public long? Length { get; init; }

    /// <summary>Told the share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the run with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}
