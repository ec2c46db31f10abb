namespace QModel.Generator.Traces;

/// <summary>
/// Where a trace's file is. This works on text alone, since <see cref="Path"/> throws on odd characters
/// in some compilers, and a model written on Windows must work elsewhere.
/// </summary>
internal static class TracePaths
{
    /// <summary>Stands for ".." in the app's folder, which a copy may not leave. QModel.Traces.targets does the same.</summary>
    private const string Parent = "_parent";

    public static bool IsRooted(string path) => path.Length > 0 && (path[0] is '/' or '\\' || (path.Length > 1 && path[1] == ':'));

    public static string Beside(string modelPath, string path) =>
        IsRooted(path) ? path : modelPath.Substring(0, modelPath.LastIndexOfAny(['/', '\\']) + 1) + path.Replace('\\', '/');

    /// <summary>Where the build puts its copy: the file's place in the project, from the app's folder.</summary>
    public static string InApp(string projectDirectory, string fullPath)
    {
        var (project, file) = (Steps(projectDirectory), Steps(fullPath));
        var comparison = Path.DirectorySeparatorChar == '\\' ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        var shared = project.Zip(file, (a, b) => string.Equals(a, b, comparison)).TakeWhile(same => same).Count();
        return string.Join("/", Enumerable.Repeat(Parent, project.Count - shared).Concat(file.Skip(shared)));
    }

    private static List<string> Steps(string path)
    {
        var steps = new List<string>();
        foreach (var step in path.Split('/', '\\').Where(step => step is not ("" or ".")))
        {
            if (step != "..")
            {
                steps.Add(step);
            }
            else if (steps.Count > 0)
            {
                steps.RemoveAt(steps.Count - 1);
            }
        }

        return steps;
    }
}
