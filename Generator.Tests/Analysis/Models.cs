using QModel.Dsl;
using QModel.Dsl.Models;

namespace QModel.Tests.Analysis;

internal static class Models
{
    /// <summary>Binds declarations. The first of them is on line 2.</summary>
    public static QueueingModel Read(string declarations)
    {
        var (model, diagnostics) = FrontEnd.Read("model M\n" + declarations);
        Assert.True(model is not null, string.Join('\n', diagnostics.Select(found => found.Message)));
        return model;
    }

    public static double[] Defaults(this QueueingModel model) => [.. model.Parameters.Select(parameter => parameter.Default)];
}
