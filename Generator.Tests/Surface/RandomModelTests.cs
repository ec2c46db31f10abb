using QModel.Dsl;

namespace QModel.Tests.Surface;

public class RandomModelTests
{
    /// <summary>For a long search, set <c>RANDOM_MODELS</c> to how many to try.</summary>
    [Fact]
    public void A_model_that_passes_the_checks_compiles_without_warnings_and_runs()
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("RANDOM_MODELS"), out var asked) ? asked : 25;
        var (valid, failures) = (0, new List<string>());
        foreach (var text in Enumerable.Range(1, count).Select(seed => new RandomModelText(seed).Write()))
        {
            var failure = Record.Exception(() =>
            {
                if (ModelCompiler.Compile(text).Plan is not null)
                {
                    valid++;
                    TestModel.Compile(text).Run();
                }
            });
            if (failure is not (null or ModelException))
            {
                failures.Add($"{text}{failure}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        Assert.InRange(valid, count / 3, count);
    }
}
