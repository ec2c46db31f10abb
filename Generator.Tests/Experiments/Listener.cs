namespace QModel.Tests.Experiments;

/// <summary>Hears progress at once, where <see cref="Progress{T}"/> would post it for later.</summary>
internal sealed class Listener(Action<double> hear) : IProgress<double>
{
    public void Report(double value) => hear(value);
}
