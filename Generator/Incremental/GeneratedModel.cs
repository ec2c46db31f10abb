using QModel.Dsl;
using QModel.Dsl.Diagnostics;
using QModel.Generator.Surface;

namespace QModel.Generator.Incremental;

/// <summary>What one model file gave.</summary>
/// <param name="Claim">Null, like <paramref name="Source"/>, if the model has errors.</param>
internal sealed record GeneratedModel(ModelFile File, NameClaim? Claim, string? Source, IReadOnlyList<Diagnostic> Diagnostics)
{
    private static readonly Place Start = new(0, 0, 1, 1);

    public static GeneratedModel From(ModelFile file)
    {
        if (file.Text is null)
        {
            return Failed(file, GeneratorRules.UnreadableFile.At(Start, "it is missing, locked or not text."));
        }

        if (!file.Project.HasModernCSharp)
        {
            return Failed(file, GeneratorRules.OldLanguage.At(Start));
        }

        var place = Start;
        try
        {
            var (plan, diagnostics) = ModelCompiler.Compile(file.Text, file.Options);
            if (plan is null)
            {
                return new(file, null, null, diagnostics);
            }

            place = plan.Model.Place;
            var options = new WriterOptions(file.Path)
            {
                Namespace = file.Project.RootNamespace,
                IsOptimized = file.Project.IsOptimized,
                ProjectFolder = file.Project.Folder,
            };
            var claim = new NameClaim(SurfaceNames.ClassOf(plan.Model.Name), plan.Model.Name, file.Path, place);
            return new(file, claim, ModelWriter.Write(plan, options), diagnostics);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // An exception that escaped would drop every model's output with a mere warning.
            return Failed(file, GeneratorRules.InternalFailure.At(place, $"{failure.GetType().Name}: {failure.Message}"));
        }
    }

    private static GeneratedModel Failed(ModelFile file, Diagnostic error) => new(file, null, null, [error]);
}

/// <summary>The C# name that a model wants.</summary>
internal sealed record NameClaim(string Class, string Model, string Path, Place Place);
