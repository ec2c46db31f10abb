namespace QModel.Tests.Harness;

/// <summary>Finds the files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    private static readonly string Root = RootAbove(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    private static string RootAbove(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests must run inside the checkout, below Dsl.sln.")
        : File.Exists(Path.Combine(folder.FullName, "Dsl.sln")) ? folder.FullName
        : RootAbove(folder.Parent);
}
