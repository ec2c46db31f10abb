using QModel.Dsl.Diagnostics;
using QModel.Dsl.Syntax;

namespace QModel.Dsl.Binding;

internal static class NameList
{
    /// <summary>Resolves a list of names, leaving out and reporting those that are unknown or repeated.</summary>
    public static IReadOnlyList<Declaration> Resolve(BindingContext context, IReadOnlyList<Word> names, Kind kind)
    {
        var found = new List<Declaration>();
        var seen = new HashSet<string>();
        foreach (var name in names)
        {
            if (!seen.Add(name.Text))
            {
                context.Report.Add(BindingRules.Repeated, name.Place, $"'{name.Text}'", name.Place.Line);
            }
            else if (context.Names.Resolve(name, kind) is { } declaration)
            {
                found.Add(declaration);
            }
        }

        return found;
    }
}
