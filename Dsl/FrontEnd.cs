using QModel.Dsl.Binding;
using QModel.Dsl.Diagnostics;
using QModel.Dsl.Models;
using QModel.Dsl.Syntax;

namespace QModel.Dsl;

/// <param name="Model">Null if any diagnostic is an error.</param>
internal sealed record ReadResult(QueueingModel? Model, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>Turns the text of a model into a bound model, or into all of its mistakes.</summary>
internal static class FrontEnd
{
    public static ReadResult Read(string text)
    {
        var report = new Report();
        if (text.Length > Limits.FileCharacters)
        {
            report.Add(SyntaxRules.FileTooLarge, new Place(0, 0, 1, 1), text.Length, Limits.FileCharacters);
            return new ReadResult(null, report.InOrder());
        }

        var model = ModelBinder.Bind(FileParser.Parse(text, report), report);
        return new ReadResult(model is not null && !report.HasErrors && NetworkSize.Fits(model, report) ? model : null, report.InOrder());
    }
}
