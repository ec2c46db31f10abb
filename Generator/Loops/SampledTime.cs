using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using QModel.Generator.Writing;

namespace QModel.Generator.Loops;

/// <summary>
/// Writes a sampler for a time whose moments have no closed form. <c>new className((p, columns)).Measure()</c> gives them.
/// </summary>
internal static class SampledTime
{
    public static void Write(CodeWriter code, QueueingModel model, Expr time, string className)
    {
        var kernel = new KernelClass(model, Dialect.Scalar);
        var stream = kernel.Field("RandomStream", $"Stream({kernel.NewStream()})", "random");
        using (kernel.Methods.Block("protected override double Sample(int i)"))
        {
            var writer = kernel.Writer(kernel.Methods);
            var row = time.Nodes().Concat(time.AllNodes().OfType<Draw>().Where(draw => draw.Family != Family.Empirical).SelectMany(draw => draw.Arguments).SelectMany(a => a.Nodes()))
                .OfType<Column>().FirstOrDefault() is { } column ? $"Row(i, {kernel.Column(column)}.Length)" : "0";
            kernel.Methods.Line($"return {writer.Write(new TimeWriter(kernel, writer, new Tangents([]), new ScalarVariates(kernel, stream), row).Lower(time))};");
        }

        kernel.WriteTo(code, $"file sealed class {className} : TimeSampler", $"public {className}((double[] Parameters, double[][] Columns) setup)");
    }
}
