using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>A model as one experiment runs it.</summary>
/// <param name="Values">Parameters that are typical of the experiment's points.</param>
internal sealed record Setting(QueueingModel Model, IReadOnlyList<double> Values, RunUnit Unit);

/// <summary>The derivative of one measure by one parameter, for which a method is wanted.</summary>
internal sealed record Question(Setting Setting, Expr Measure, Influence Influence)
{
    public QueueingModel Model => Setting.Model;

    public Parameter Parameter => Influence.Parameter;

    public IReadOnlyList<Average> Averages { get; } = Quantities.AveragesIn(Measure);

    public bool IsFromEmpty => Averages.Any(average => average.Sample.Over == Over.RunsFromEmpty);
}

/// <summary>Why a method cannot answer a question.</summary>
/// <param name="Reason">A clause to follow "because".</param>
/// <param name="IsBias">It would give a number, and the wrong one.</param>
internal sealed record Refusal(string Reason, bool IsBias = false)
{
    public static Refusal Bias(string reason) => new(reason, IsBias: true);
}
