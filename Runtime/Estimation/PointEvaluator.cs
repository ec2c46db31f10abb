using QModel.CompilerServices;

namespace QModel.Estimation;

/// <summary>Estimates an experiment's outputs at one setting of the parameters.</summary>
internal static class PointEvaluator
{
    public static PointEstimates Evaluate(ExperimentDefinition experiment, double[] parameters, PointSettings settings) =>
        throw new NotSupportedException("No pass can run.");
}
