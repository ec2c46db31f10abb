using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Analysis;

/// <summary>Whether the product-form solver can find a measure, and will within its limits.</summary>
internal static class ExactSolvability
{
    /// <summary>Null if it can.</summary>
    public static Obstacle? Obstacle(QueueingModel model, Expr measure, IReadOnlyList<double> values) =>
        ProductForm.Obstacle(model) ?? (ProductForm.AsCountAverages(model, measure) is null || values is null ? new("it does not follow from the counts", model.Place) : null);
}
