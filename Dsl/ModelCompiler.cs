using QModel.Dsl.Analysis;
using QModel.Dsl.Diagnostics;
using QModel.Dsl.Models;
using QModel.Dsl.Planning;

namespace QModel.Dsl;

/// <param name="Plan">Null if there is an error.</param>
internal sealed record Compilation(ModelPlan? Plan, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>All that happens before any C# is written: text in, plan and diagnostics out.</summary>
internal static class ModelCompiler
{
    /// <param name="adjust">Changes the model before it is planned, as setting a parameter from the command line does.</param>
    public static Compilation Compile(string text, PlanOptions? options = null, Func<QueueingModel, QueueingModel>? adjust = null)
    {
        var read = FrontEnd.Read(text);
        List<Diagnostic> diagnostics = [.. read.Diagnostics];
        var plan = read.Model is { } model ? Plan(adjust?.Invoke(model) ?? model, options ?? new(), diagnostics) : null;
        return new(HasErrors(diagnostics) ? null : plan, [.. diagnostics.Distinct().OrderBy(diagnostic => diagnostic.Place.Offset)]);
    }

    private static ModelPlan? Plan(QueueingModel model, PlanOptions options, List<Diagnostic> diagnostics)
    {
        ModelAnalysis.Check(model, diagnostics);
        diagnostics.AddRange(model.Experiments.Select(experiment => SizeRule.OfRequests(model, experiment)).OfType<Diagnostic>());
        if (HasErrors(diagnostics))
        {
            return null;
        }

        if (model.Experiments.Count == 0 && !model.IsReplay)
        {
            ModelAnalysis.CheckStable(model, [.. model.Parameters.Select(parameter => parameter.Default)], diagnostics);
        }

        return new(model, [.. model.Experiments.Select(experiment => ExperimentPlanner.Plan(model, experiment, options, diagnostics))]);
    }

    private static bool HasErrors(List<Diagnostic> diagnostics) => diagnostics.Any(diagnostic => diagnostic.IsError);
}
