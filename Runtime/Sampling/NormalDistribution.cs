namespace QModel.Sampling;

/// <summary>The standard normal distribution.</summary>
internal static class NormalDistribution
{
    public static double Density(double z) => Math.Exp(-0.5 * z * z) * 0.3989422804014327;

    /// <summary>P(Z > z), with full relative accuracy in the upper tail.</summary>
    public static double Survival(double z) => z < 0 ? 1 - Survival(-z) : z < 3 ? 0.5 - Density(z) * Series(z) : Density(z) / TailHazard(z);

    public static double Hazard(double z) => z < 3 ? Density(z) / Survival(z) : TailHazard(z);

    private static double Series(double z)
    {
        var (sum, term) = (z, z);
        for (var k = 3; term > 1e-17 * sum; k += 2)
        {
            term *= z * z / k;
            sum += term;
        }

        return sum;
    }

    // Laplace's continued fraction.
    private static double TailHazard(double z)
    {
        var fraction = z;
        for (var k = 60; k > 0; k--)
        {
            fraction = z + k / fraction;
        }

        return fraction;
    }
}
