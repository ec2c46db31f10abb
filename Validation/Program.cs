using System.Globalization;
using QModel.Validation;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["coverage", .. var rest] when rest.Length <= 2:
        var cases = Cases.All.Where(each => each.Name.Contains(rest.FirstOrDefault(""), StringComparison.Ordinal));
        var failures = Coverage.Run(cases, rest is [_, var scale] ? double.Parse(scale, CultureInfo.InvariantCulture) : 1);
        Console.WriteLine($"\n{failures} failed");
        return failures == 0 ? 0 : 1;
    case ["efficiency"]:
        Efficiency.Run();
        return 0;
    default:
        Console.Error.WriteLine("""
            coverage [TEXT [SCALE]]  how often intervals hold the truth: the cases whose name has TEXT, SCALE times as long
            efficiency               the methods' variance for equal time
            """);
        return 2;
}
