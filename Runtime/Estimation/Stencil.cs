using QModel.CompilerServices;

namespace QModel.Estimation;

/// <summary>One run that an output is made from, and its coefficient.</summary>
internal readonly record struct Term(Point Point, double Weight);

/// <summary>Where to run a pass for one output: at the point itself, or around it for a difference.</summary>
/// <param name="customers">Roughly how long each run is.</param>
internal sealed class Stencil(Point point, double customers)
{
    // Far above rounding, and far below any distance that matters.
    private const double Nudge = 1e-9;

    private static readonly (double At, double Weight)[][] Differences =
    [
        [(-1, -0.5), (1, 0.5)],
        [(0, -1.5), (1, 2), (2, -0.5)],
        [(0, 1.5), (-1, -2), (-2, 0.5)],
    ];

    private readonly Dictionary<int, double> widths = [];

    /// <summary>Null if the model cannot be run near enough to the point.</summary>
    public IReadOnlyList<Term>? For(Output output)
    {
        IReadOnlyList<Term>? terms = [new(Start(output), 1)];
        foreach (var parameter in output.Shifted)
        {
            var rules = point.Experiment.Model.Parameters[parameter].IsWhole ? [[(0, -1), (1, 1)]] : Differences;
            terms = terms is null ? null : rules.Select(rule => Apply(terms, parameter, rule)).FirstOrDefault(applied => applied is not null);
        }

        return terms;
    }

    // Where events tie, the path just to the right has no ties, and its derivative is the one from the right.
    private Point Start(Output output) =>
        point.Experiment.Passes[output.Pass].TiesPossible && output is { Method: "ipa" or "smoothed", Wrt: [var parameter] }
            ? point.Moved(parameter, Nudge * Size(parameter)) ?? point
            : point;

    private List<Term>? Apply(IReadOnlyList<Term> terms, int parameter, (double At, double Weight)[] rule)
    {
        var width = point.Experiment.Model.Parameters[parameter].IsWhole ? 1 : Width(parameter);
        var moved = terms.SelectMany(term => rule.Select(step => (Point: term.Point.Moved(parameter, step.At * width), Weight: term.Weight * step.Weight / width))).ToList();
        return moved.Any(term => term.Point is null) ? null : [.. moved.Select(term => new Term(term.Point!, term.Weight))];
    }

    // The bias grows with the square of the width, measured against the distance to overload; this keeps it under the standard error.
    private double Width(int parameter)
    {
        if (!widths.TryGetValue(parameter, out var width))
        {
            var (size, loads) = (Size(parameter), point.Network.Loads());
            var nearby = (point.Moved(parameter, 1e-4 * size) ?? point.Moved(parameter, -1e-4 * size) ?? point).Network.Loads();
            var elasticity = loads.Zip(nearby, (here, there) => Math.Abs(there.Load / here.Load - 1) * 1e4).Where(double.IsFinite).Append(1).Max();
            var slack = loads.Select(queue => queue.Load < 1 && !queue.IsApproximate ? 1 - queue.Load : 0.25).Append(0.5).Min();
            widths[parameter] = width = Math.Min(0.05, Math.Pow(customers, -0.2)) * Math.Max(slack, point.Experiment.NeedsSteadyState ? 0 : 0.25) * size / elasticity;
        }

        return width;
    }

    private double Size(int parameter)
    {
        var (value, definition) = (point.Parameters[parameter], point.Experiment.Model.Parameters[parameter]);
        return value != 0 ? Math.Abs(value) : definition.High - definition.Low is > 0 and < double.PositiveInfinity and var range ? range : 1;
    }
}
