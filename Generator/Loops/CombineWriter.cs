using QModel.Dsl.Models;
using QModel.Dsl.Planning;
using QModel.Generator.Writing;

namespace QModel.Generator.Loops;

/// <summary>Writes what every kind of pass has: its channels, and the arithmetic that turns its averages into measures.</summary>
internal static class CombineWriter
{
    /// <summary>Writes the lines of an object initialiser that set the members of <c>Pass</c>.</summary>
    public static void WriteProperties(CodeWriter code, PassPlan pass)
    {
        code.Line($"Channels = {Literals.List(pass.Channels.Select(channel => channel.Parameter.Index))},");
        if (pass.Order > 1)
        {
            code.Line($"Order = {Literals.Of(pass.Order)},");
        }

        if (pass.TiesPossible)
        {
            code.Line("TiesPossible = true,");
        }

        code.Line("Combine = Combine,");
    }

    /// <summary>Writes the method <c>Combine</c>.</summary>
    public static void WriteMethod(CodeWriter code, PassPlan pass)
    {
        var positions = pass.Averages.Select((average, i) => (average, i)).ToDictionary(entry => entry.average, entry => entry.i);
        using (code.Block("private static Jet[] Combine(Jet[] p, Jet[] averages)"))
        {
            var writer = new ExprWriter(code, new NameScope("p", "averages"), Dialect.Jet, node => node switch
            {
                Parameter parameter => $"p[{Literals.Of(parameter.Index)}]",
                Average average => $"averages[{Literals.Of(positions[average])}]",
                _ => null,
            });
            code.Line($"return {Literals.List(pass.Measures.Select(writer.Write))};");
        }
    }
}
