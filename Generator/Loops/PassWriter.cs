using QModel.Dsl.Planning;
using QModel.Generator.Writing;

namespace QModel.Generator.Loops;

/// <summary>Writes a pass as types of its own, such that <c>className.Create()</c> gives it to the runtime.</summary>
internal static class PassWriter
{
    public static void Write(CodeWriter code, ModelPlan plan, ExperimentPlan experiment, PassPlan pass, string className) =>
        throw new NotSupportedException($"No emitter for {pass.Engine}.");
}
