namespace QModel.Numerics;

internal static class StudentT
{
    /// <summary>How many standard errors each side an interval of this confidence reaches.</summary>
    public static double Reach(double confidence, int freedom)
    {
        // In terms of the angle atan(t / √freedom), the probability is a finite sum and the search is bounded.
        var (low, high) = (0.0, Math.PI / 2);
        for (var step = 0; step < 52; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Within(middle, freedom) < confidence ? (middle, high) : (low, middle);
        }

        return Math.Sqrt(freedom) * Math.Tan(high);
    }

    private static double Within(double angle, int freedom)
    {
        var (sine, cosine) = Math.SinCos(angle);
        var isOdd = freedom % 2 == 1;
        var (sum, term) = (0.0, isOdd ? cosine : 1);
        for (var power = freedom % 2; power <= freedom - 2; power += 2)
        {
            sum += term;
            term *= cosine * cosine * (power + 1) / (power + 2);
        }

        return isOdd ? (angle + sine * sum) * 2 / Math.PI : sine * sum;
    }
}
