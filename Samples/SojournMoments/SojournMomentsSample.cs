namespace QModel.Samples;

internal static class SojournMomentsSample
{
    public static void Run()
    {
        var result = SojournMoments.Moments.Run();
        var theta = result.Parameters.Theta;
        var mean = theta / (1 - result.Parameters.Lambda * theta);

        Theory.Print(
        [
            .. Moment(1, 1, result.First, result.First.ByTheta, result.First.ByLambda),
            .. Moment(2, 2, result.Second, result.Second.ByTheta, result.Second.ByLambda),
            .. Moment(3, 6, result.Third, result.Third.ByTheta, result.Third.ByLambda),
        ]);

        (Estimate, double)[] Moment(int k, int factorial, Estimate value, Estimate byTheta, Estimate byLambda) =>
        [
            (value, factorial * Math.Pow(mean, k)),
            (byTheta, k * factorial * Math.Pow(mean, k + 1) / (theta * theta)),
            (byLambda, k * factorial * Math.Pow(mean, k + 1)),
        ];
    }
}
