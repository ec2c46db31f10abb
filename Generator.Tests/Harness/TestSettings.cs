using System.Globalization;
using System.Runtime.CompilerServices;

namespace QModel.Tests.Harness;

internal static class TestSettings
{
    /// <summary>Runs the whole suite under the culture that <c>TEST_CULTURE</c> names, such as <c>de-DE</c>.</summary>
    [ModuleInitializer]
    internal static void ChooseCulture()
    {
        if (Environment.GetEnvironmentVariable("TEST_CULTURE") is { Length: > 0 } name)
        {
            CultureInfo.DefaultThreadCurrentCulture = CultureInfo.GetCultureInfo(name, predefinedOnly: true);
        }
    }

    public static T InCulture<T>(string name, Func<T> work)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(name, predefinedOnly: true);
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
