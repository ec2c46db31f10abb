using System.Reflection;

namespace QModel.Dsl.Diagnostics;

/// <summary>Every rule, in order of number. A rule joins by being a public field of a class whose name ends in "Rules".</summary>
internal static class Catalogue
{
    public static IReadOnlyList<Rule> All { get; } =
    [
        .. typeof(Rule).Assembly.GetTypes()
            .Where(type => type.Name.EndsWith("Rules", StringComparison.Ordinal))
            .SelectMany(type => type.GetFields(BindingFlags.Public | BindingFlags.Static))
            .Select(field => field.GetValue(null))
            .OfType<Rule>()
            .OrderBy(rule => rule.Number),
    ];
}
