using QModel.Dsl.Diagnostics;
using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using QModel.Dsl.Syntax;

namespace QModel.Dsl.Binding;

/// <summary>Binds distributions. A draw has the unit of its scale, so it can be a time or a plain factor on one.</summary>
internal sealed class DrawBinder(BindingContext context, Scope scope)
{
    public Term? Bind(CallSyntax call)
    {
        if (!scope.Allows(Allowed.Draws))
        {
            return context.FailOutOfPlace(
                scope, call.Place, $"A draw such as '{call.Function.Text}' belongs in a service, patience or interarrival time, not in {scope.Subject}.");
        }

        return call.Function.Text switch { "empirical" => Empirical(call), "correlated" => Correlated(call), _ => Parametric(call) };
    }

    private Term? Empirical(CallSyntax call) =>
        Arguments.InOrder(call, 1, "empirical(TRACE.COLUMN)", context.Report) is [var column] && new ColumnBinder(context, scope).Resampled(call, column) is { } cells
            ? Term.OfUnknownPower(new Draw(context.DrawCount++, Family.Empirical, [cells], null, call.Place), call.Place)
            : null;

    private Term? Correlated(CallSyntax call)
    {
        const string Usage = "correlated(exponential(mean: ...), rho: ...)";
        const string Subject = "the rho of correlated";
        if (Arguments.ByName(call, 1, [["rho"]], Usage, context.Report) is not (_, var values))
        {
            return null;
        }

        var inner = context.Expressions.Bind(values[0], scope);
        var rho = Require(context.Expect(context.Expressions.Bind(values[1], scope.Fixed(Subject)), 0, Subject), Domain.Between(-1, 1), Subject);
        return inner is null || rho is null ? null
            : inner.Value is Draw { Rho: null } draw ? inner with { Value = draw with { Rho = rho.Value } }
            : context.Fail(BindingRules.WrongArguments, inner.Place, "'correlated' takes a single distribution, with any arithmetic outside it.", Usage);
    }

    private Term? Parametric(CallSyntax call)
    {
        var name = call.Function.Text;
        var forms = DrawForms.Of(name);
        string[][] names = [.. forms.Select(form => form.Arguments.Select(argument => argument.Name).ToArray())];
        if (Arguments.ByName(call, 0, names, DrawForms.Usage(name), context.Report) is not (var match, var values))
        {
            return null;
        }

        var form = forms[match];
        var terms = form.Arguments.Select((argument, i) => Argument(form, argument, values[i])).OfType<Term>().ToList();
        if (terms.Count < values.Count || !AreInOrder(form, terms))
        {
            return null;
        }

        Expr[] written = [.. terms.Select(term => term.Value)];
        var draw = new Draw(context.DrawCount++, form.Family, form.Convert?.Invoke(written) ?? written, null, call.Place);
        var scales = terms.Select((term, i) => form.Arguments[i].Power is not 0 and var power ? term.ToThe(power, draw) : null).OfType<Term>().ToList();
        return scales.Count == 0
            ? Term.OfUnknownPower(draw, call.Place)
            : scales.Skip(1).Aggregate((Term?)scales[0], (a, b) => a is null ? null : Operators.Alike(context, a, b, draw, call.Place));
    }

    private Term? Argument(DrawForm form, DrawArgument argument, ExpressionSyntax syntax)
    {
        var subject = $"the {argument.Name} of {form.Name}";
        var term = context.Expressions.Bind(syntax, argument.Domain.IsWhole ? scope.Fixed(subject) : scope);
        if (term is not null && (argument.Power == 0 || !(term.Dimension.Allows(argument.Power) || term.Dimension is { Low: 0, High: 0 })))
        {
            term = context.Expect(term, argument.Power, subject);
        }

        // In light traffic the gaps between arrivals grow without bound.
        var domain = !scope.Allows(Allowed.Gaps) || argument.Power == 0 ? argument.Domain
            : argument.Power < 0 ? Domain.NonNegative
            : argument.Domain == Domain.Positive ? Domain.PositiveOrInfinite
            : argument.Name == "max" ? new Domain("a number", x => Algebra.LessOrEqual(-double.MaxValue, x))
            : argument.Domain;
        return Require(term, domain, subject);
    }

    private bool AreInOrder(DrawForm form, List<Term> x) => form.Family switch
    {
        Family.Uniform => IsAbove(x[1], x[0], "the max of uniform", "at least its min", Algebra.LessOrEqual),
        Family.Triangular => IsAbove(x[1], x[0], "the mode of triangular", "at least its min", Algebra.LessOrEqual)
            && IsAbove(x[2], x[1], "the max of triangular", "at least its mode", Algebra.LessOrEqual)
            && IsAbove(x[2], x[0], "the max of triangular", "above its min", Algebra.Less),
        _ => true,
    };

    private bool IsAbove(Term upper, Term lower, string subject, string demand, Func<Expr, Expr, Expr> compare) =>
        !lower.Value.IsFixed() || Require(upper, new Domain(demand, x => compare(lower.Value, x)), subject) is not null;

    private Term? Require(Term? term, Domain domain, string subject) => context.Requirements.Add(term, domain, subject, scope.IsTrial);
}
