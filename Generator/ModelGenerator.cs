using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using QModel.Dsl.Diagnostics;
using QModel.Dsl.Planning;
using QModel.Generator.Incremental;

namespace QModel.Generator;

/// <summary>Turns each <c>.qmodel</c> file of a project into one C# file.</summary>
[Generator(LanguageNames.CSharp)]
internal sealed class ModelGenerator : IIncrementalGenerator
{
    public const string CompileStep = "Compile";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var project = context.CompilationProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (pair, _) => ReadProject(pair.Left, pair.Right.GlobalOptions));

        var models = context.AdditionalTextsProvider
            .Where(static file => file.Path.EndsWith(".qmodel", StringComparison.OrdinalIgnoreCase))
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (pair, cancellation) =>
                (pair.Left.Path, Text: pair.Left.GetText(cancellation)?.ToString(), Options: ReadOptions(pair.Right.GetOptions(pair.Left))))
            .Combine(project)
            .Select(static (pair, _) => GeneratedModel.From(new ModelFile(pair.Left.Path, pair.Left.Text, pair.Left.Options, pair.Right)))
            .WithTrackingName(CompileStep);

        var outputs = models.Collect().SelectMany(static (all, _) => WithRivals(all));
        context.RegisterSourceOutput(outputs, static (output, pair) => Emit(output, pair.Model, pair.Rival));
    }

    private static ProjectSettings ReadProject(Compilation compilation, AnalyzerConfigOptions options) => new(
        Read(options, "build_property.RootNamespace"),
        Read(options, "build_property.ProjectDir"),
        compilation.Options.OptimizationLevel == OptimizationLevel.Release,
        compilation is CSharpCompilation { LanguageVersion: >= LanguageVersion.CSharp12 });

    private static PlanOptions ReadOptions(AnalyzerConfigOptions options) =>
        new(EventLoopOnly: bool.TryParse(Read(options, "build_metadata.AdditionalFiles.EventLoopOnly"), out var isSet) && isSet);

    private static string? Read(AnalyzerConfigOptions options, string key) => options.TryGetValue(key, out var value) ? value : null;

    /// <summary>Each file once, with the earlier model that has its name, if there is one.</summary>
    private static IEnumerable<(GeneratedModel Model, NameClaim? Rival)> WithRivals(ImmutableArray<GeneratedModel> models)
    {
        // Roslyn compares the names of generated files without regard to case.
        var owners = new Dictionary<string, NameClaim>(StringComparer.OrdinalIgnoreCase);
        foreach (var model in models.GroupBy(model => model.File.Path).Select(listings => listings.First()))
        {
            NameClaim? rival = null;
            if (model.Claim is { } claim && !owners.TryGetValue(claim.Class, out rival))
            {
                owners.Add(claim.Class, claim);
            }

            yield return (model, rival);
        }
    }

    private static void Emit(SourceProductionContext output, GeneratedModel model, NameClaim? rival)
    {
        foreach (var diagnostic in model.Diagnostics)
        {
            output.ReportDiagnostic(diagnostic.ToRoslyn(model.File));
        }

        if (model is not { Claim: { } claim, Source: { } source })
        {
            return;
        }

        if (rival is null)
        {
            output.AddSource(claim.Class + ".g.cs", source);
        }
        else
        {
            output.ReportDiagnostic(GeneratorRules.DuplicateModel.At(claim.Place, claim.Model, rival.Path).ToRoslyn(model.File));
        }
    }
}
