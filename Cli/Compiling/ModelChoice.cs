using QModel.Cli.Output;
using QModel.Dsl;
using QModel.Dsl.Models;
using QModel.Dsl.Planning;
using QModel.Dsl.Symbolic;
using QModel.Text;

namespace QModel.Cli.Compiling;

/// <summary>One <c>--set</c>.</summary>
internal sealed record Setting(string Name, double Value);

/// <param name="Warnings">Ready to print; empty if there are none.</param>
internal sealed record PlannedModel(ModelPlan Plan, string Warnings);

/// <summary>A model file as the command line changes it.</summary>
/// <param name="Experiment">Null for all.</param>
internal sealed record ModelChoice(ModelSource Source, string? Experiment, IReadOnlyList<Setting> Settings)
{
    /// <summary>Plans at the given values, since they can decide a method or overload a queue.</summary>
    public PlannedModel Plan()
    {
        var (plan, diagnostics) = ModelCompiler.Compile(Source.Text, adjust: model => Settings.Aggregate(WithChosenExperiment(model), Apply));
        var messages = DiagnosticText.Of(Source, diagnostics);
        return plan is null ? throw new ToolException(messages.TrimEnd()) : new(plan, messages);
    }

    public double? ValueOf(string parameter) => Settings.FirstOrDefault(setting => setting.Name == parameter)?.Value;

    private static string Listing(string kind, IEnumerable<string> names) => names.Any() ? $"It has: {string.Join(", ", names)}." : $"It has no {kind} at all.";

    private static void CheckValue(Parameter parameter, double value)
    {
        var given = $"--set {parameter.Name}={NumberText.Of(value, 12)}";
        if (value < parameter.Low || value > parameter.High)
        {
            throw ToolException.Usage($"{given} is outside the range [{NumberText.Of(parameter.Low, 12)}, {NumberText.Of(parameter.High, 12)}] on line {parameter.Place.Line}.");
        }

        if (parameter.IsWhole && !double.IsInteger(value))
        {
            throw ToolException.Usage($"{given} must be a whole number, since '{parameter.Name}' counts something.");
        }
    }

    private QueueingModel WithChosenExperiment(QueueingModel model) =>
        Experiment is null ? model
        : model.Experiments.FirstOrDefault(each => each.Name == Experiment.Normalize()) is { } chosen ? model with { Experiments = [chosen] }
        : throw ToolException.Usage($"{Source.Path} has no experiment '{Experiment}'. {Listing("experiment", model.Experiments.Select(each => each.Name))}");

    private QueueingModel Apply(QueueingModel model, Setting setting)
    {
        var parameter = model.Parameters.FirstOrDefault(each => each.Name == setting.Name)
            ?? throw ToolException.Usage($"{Source.Path} has no parameter '{setting.Name}'. {Listing("parameter", model.Parameters.Select(each => each.Name))}");
        CheckValue(parameter, setting.Value);
        model = model with { Experiments = [.. model.Experiments.Select(Change)] };
        if (setting == Settings[^1])
        {
            CheckRequirements(model);
        }

        return model;

        Experiment Change(Experiment experiment) => experiment with
        {
            Values = [.. experiment.Values.Select((value, index) => index == parameter.Index ? setting.Value : value)],
            Sweeps = [.. experiment.Sweeps.Select(sweep => sweep.Parameter.Index == parameter.Index ? sweep with { Values = [setting.Value] } : sweep)],
        };
    }

    // The planner takes these for granted.
    private void CheckRequirements(QueueingModel model)
    {
        var needs = model.Requirements.Where(need => need.Holds.Nodes().OfType<Parameter>().Any(parameter => ValueOf(parameter.Name) is not null));
        foreach (var (need, values) in needs.SelectMany(need => model.Experiments.Select(experiment => (need, experiment.Values))))
        {
            if (need.Holds.At(values) == 0)
            {
                var message = $"With --set, {need.Subject} is {NumberText.Of(need.Value.At(values) ?? double.NaN)}, but it must be {need.Demand}.";
                throw new ToolException(DiagnosticText.Of(Source, [Dsl.Diagnostics.GeneratorRules.CannotRun.At(need.Place, message)]).TrimEnd());
            }
        }
    }
}
