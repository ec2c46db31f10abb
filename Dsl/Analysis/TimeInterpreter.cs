using QModel.Dsl.Models;
using QModel.Dsl.Networks;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Analysis;

/// <summary>Samples a time at compile time, making its draws in the order in which generated code does.</summary>
internal static class TimeInterpreter
{
    public static Func<RoughSampler, double> For(Expr time, IReadOnlyList<double> values)
    {
        var nodes = time.AllNodes();
        var positions = nodes.Select((node, i) => (node, i)).ToDictionary(entry => entry.node, entry => entry.i);
        double[] results = [.. nodes.Select(node => node.At(values) ?? double.NaN)];
        var steps = nodes.Where(node => !node.IsFixed())
            .Select(node => (Node: node, At: positions[node], Inputs: (node is Draw draw ? draw.Arguments : node.Operands).Select(input => positions[input]).ToArray()))
            .ToList();
        var x = new double[3];
        return sampler =>
        {
            foreach (var (node, at, inputs) in steps)
            {
                for (var i = 0; i < inputs.Length; i++)
                {
                    x[i] = results[inputs[i]];
                }

                results[at] = node is Draw draw ? Sample(sampler, draw.Family, x) : Evaluator.Compute(((Apply)node).Op, x);
            }

            return results[results.Length - 1];
        };
    }

    private static double Sample(RoughSampler sampler, Family family, double[] x) => family switch
    {
        Family.Exponential => sampler.Exponential(x[0]),
        Family.Erlang => sampler.Erlang(x[0], x[1]),
        Family.Gamma => sampler.Gamma(x[0], x[1]),
        Family.Lognormal => sampler.Lognormal(x[0], x[1]),
        Family.Hyperexponential => sampler.Hyperexponential(x[0], x[1]),
        Family.Uniform => sampler.Uniform(x[0], x[1]),
        Family.Triangular => sampler.Triangular(x[0], x[1], x[2]),
        Family.Weibull => sampler.Weibull(x[0], x[1]),
        Family.Pareto => sampler.Pareto(x[0], x[1]),
        _ => double.NaN,
    };
}
