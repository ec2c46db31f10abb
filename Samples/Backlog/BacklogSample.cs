namespace QModel.Samples;

internal static class BacklogSample
{
    public static void Run()
    {
        var result = Backlog.Tails.Run();
        var (lambda, theta) = (result.Parameters.Lambda, result.Parameters.Theta);
        var load = lambda * theta;
        var over = load * Math.Exp(-2 * (1 / theta - lambda));

        Theory.Print(
            (result.Over, over),
            (result.Over.ByTheta, over * (1 / theta + 2 / (theta * theta))),
            (result.Over.ByLambda, over * (1 / lambda + 2)),
            (result.Crowded, Math.Pow(load, 3)),
            (result.Crowded.ByTheta, 3 * load * load * lambda),
            (result.Crowded.ByLambda, 3 * load * load * theta));
    }
}
