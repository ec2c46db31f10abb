using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using QModel.CompilerServices;

namespace QModel.Tests.Sampling;

/// <summary>Our special functions against Math.NET's.</summary>
public class SpecialFunctionTests
{
    [Theory]
    [InlineData(0.3, -3)]
    [InlineData(0.3, 5)]
    [InlineData(1, -0.5)]
    [InlineData(2.5, 1)]
    [InlineData(2.5, 5)]
    [InlineData(40, -4)]
    [InlineData(40, 1)]
    [InlineData(40, 5)]
    public void Gamma_variates_keep_their_place_and_move_with_the_shape(double shape, double z)
    {
        var x = Special.GammaOfNormal(shape, z);
        var density = Gamma.PDF(shape, 1, x);

        Close(Normal.CDF(0, 1, -Math.Abs(z)), Math.Abs(Tail(shape)), 1e-8);
        Close((Tail(shape - 1e-5) - Tail(shape + 1e-5)) / 2e-5 / density, Special.GammaSlope(shape, x), 1e-6);
        Close(density / SpecialFunctions.GammaUpperRegularized(shape, x), Special.GammaHazard(shape, x), 1e-7);

        double Tail(double a) => z < 0 ? SpecialFunctions.GammaLowerRegularized(a, x) : -SpecialFunctions.GammaUpperRegularized(a, x);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(2.9)]
    [InlineData(7)]
    public void The_gamma_function_and_the_normal_tail(double x)
    {
        Close(SpecialFunctions.GammaLn(x), Special.LogGamma(x), 1e-12);
        Close(SpecialFunctions.DiGamma(x), Special.Digamma(x), 1e-11);
        Close(Normal.CDF(0, 1, -x), Special.NormalSurvival(x), 1e-11);
    }

    [Theory]
    [InlineData(0.95, 1)]
    [InlineData(0.95, 31)]
    [InlineData(0.5, 2)]
    [InlineData(0.999, 128)]
    public void Students_quantile(double confidence, int freedom) =>
        Close(StudentT.InvCDF(0, 1, freedom, 0.5 + confidence / 2), Numerics.StudentT.Reach(confidence, freedom), 1e-7);

    private static void Close(double expected, double actual, double share) => Assert.Equal(expected, actual, share * Math.Abs(expected));
}
