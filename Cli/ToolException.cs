using QModel.Dsl.Diagnostics;

namespace QModel.Cli;

/// <summary>Ends the tool with a message that is ready to print.</summary>
internal sealed class ToolException(string message) : Exception(message)
{
    public static ToolException Usage(string problem) => new($"qmodel: error: {problem}");

    public static ToolException Unreadable(string path, string cause) =>
        new($"{path}: error {GeneratorRules.UnreadableFile.Id}: {GeneratorRules.UnreadableFile.At(default, cause).Message}");
}
