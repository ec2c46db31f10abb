using QModel.Dsl.Planning;
using QModel.Generator.Writing;

namespace QModel.Generator.Exact;

/// <summary>Writes the questions that a pass puts to the product-form solver.</summary>
internal static class ExactPassWriter
{
    public static void Write(CodeWriter code, ModelPlan plan, ExperimentPlan experiment, PassPlan pass, string className) =>
        throw new NotSupportedException($"No emitter for {pass.Engine}.");
}
