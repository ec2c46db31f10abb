using QModel.Dsl.Diagnostics;
using QModel.Tests.Binding;
using static QModel.Tests.Binding.Reading;

namespace QModel.Tests.Syntax;

public class ExpressionSyntaxTests
{
    [Theory]
    [InlineData("1 + 2 * x", 7)]
    [InlineData("10 - x - 2", 5)]
    [InlineData("18 / x / 2", 3)]
    [InlineData("2 ^ x ^ 2", 512)]
    [InlineData("-x ^ 2", -9)]
    [InlineData("2 ^ -x", 0.125)]
    [InlineData("2 ^ -x ^ 2 * 512", 1)]
    [InlineData("(1 + 2) * -x", -9)]
    [InlineData("- - +x", 3)]
    [InlineData("1_000.5 + .5 + 1e-3 + 2E+1", 1021.001)]
    [InlineData("(x > 2) + (x >= 3) + (x < 3) + (x <= 2) + (x == 3) + (x != 3)", 3)]
    [InlineData("x > 2 or x > 5 and x > 6", 1)]
    [InlineData("not x > 5 and not (x < 0)", 1)]
    [InlineData("min(x, 2) + max(1, x, 7) + abs(-x) + floor(x / 2)", 13)]
    [InlineData("exp(log(x)) * sqrt(x + 1)", 6)]
    [InlineData("if(x > 2, 10, 20)", 10)]
    [InlineData("6 /min(x, 4)", 2)]
    [InlineData("(x +\n  1 // one\n  + /* two */ 2)", 6)]
    public void Operators_bind_as_in_mathematics(string expression, double expected)
    {
        var model = Model(OneQueue($"param x = 3\nmeasure m = {expression}"));

        Assert.Equal(expected, model.Measures[0].Value.AtDefaults(model), 1e-12);
    }

    [Theory]
    [InlineData("1 + * 2", 17)]
    [InlineData("max(1, (2 + ))", 25)]
    [InlineData("max(1, 2,)", 22)]
    [InlineData("mean(q.)", 20)]
    [InlineData("1 2", 15)]
    [InlineData("(1]", 15)]
    [InlineData("1)", 14)]
    public void An_error_points_at_the_first_token_that_cannot_follow(string expression, int column)
    {
        var error = OnlyError(OneQueue($"measure m = {expression}"));

        Assert.Equal((SyntaxRules.Unexpected, 4, column), (error.Rule, error.Place.Line, error.Place.Column));
    }
}
