namespace QModel.Dsl.Diagnostics;

/// <summary>Gathers a file's diagnostics: each rule once for each place, and no more than anyone would read.</summary>
internal sealed class Report
{
    private readonly List<Diagnostic> diagnostics = [];
    private readonly HashSet<(int Rule, int Offset)> seen = [];
    private Place? firstLeftOut;
    private int errors;

    public bool HasErrors => errors > 0;

    public bool IsFull => errors >= Limits.Diagnostics;

    public void Add(Rule rule, Place place, params object[] arguments)
    {
        if (!seen.Add((rule.Number, place.Offset)))
        {
            return;
        }

        if (rule.Severity == Severity.Error && IsFull)
        {
            firstLeftOut ??= place;
        }
        else if (rule.Severity == Severity.Error || diagnostics.Count - errors < Limits.Diagnostics)
        {
            errors += rule.Severity == Severity.Error ? 1 : 0;
            diagnostics.Add(rule.At(place, arguments));
        }
    }

    public IReadOnlyList<Diagnostic> InOrder()
    {
        var sorted = diagnostics.OrderBy(diagnostic => diagnostic.Place.Offset);
        return firstLeftOut is { } place ? [.. sorted, SyntaxRules.TooManyErrors.At(place, Limits.Diagnostics)] : [.. sorted];
    }
}
