#if QMODEL_COMPILER
namespace QModel.Dsl.Numerics;
#else
namespace QModel.Numerics;
#endif

/// <summary>The logarithm of the gamma function and its derivatives, for positive arguments.</summary>
internal static class GammaFunction
{
    // From here on the asymptotic series are good to the last digit.
    private const double Large = 16;

    public static double Log(double x)
    {
        var product = 1.0;
        for (; x is > 0 and < Large; x++)
        {
            product *= x;
        }

        var r = 1 / (x * x);
        var series = (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / x;
        return (x - 0.5) * Math.Log(x) - x + 0.91893853320467274178 + series - Math.Log(product);
    }

    public static double Digamma(double x)
    {
        var sum = 0.0;
        for (; x is > 0 and < Large; x++)
        {
            sum -= 1 / x;
        }

        var r = 1 / (x * x);
        return sum + Math.Log(x) - 0.5 / x - r * (1.0 / 12 - r * (1.0 / 120 - r * (1.0 / 252 - r * (1.0 / 240 - r / 132))));
    }

    public static double Trigamma(double x)
    {
        var sum = 0.0;
        for (; x is > 0 and < Large; x++)
        {
            sum += 1 / (x * x);
        }

        var r = 1 / (x * x);
        return sum + (1 + 0.5 / x + r * (1.0 / 6 - r * (1.0 / 30 - r * (1.0 / 42 - r * (1.0 / 30 - r * 5 / 66))))) / x;
    }
}
