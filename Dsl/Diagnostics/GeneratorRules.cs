namespace QModel.Dsl.Diagnostics;

/// <summary>What can go wrong around a model that is itself sound: its file, its project, or the generator.</summary>
internal static class GeneratorRules
{
    public static readonly Rule InternalFailure = new(500, Severity.Error, "QModel failed",
        "QModel failed on this model, which is a bug in QModel. Please report it with the model. {0}");

    public static readonly Rule DuplicateModel = new(501, Severity.Error, "Two models have one name",
        "The model '{0}' would have the same C# name as the one in {1}. Rename one of them.");

    public static readonly Rule UnreadableFile = new(502, Severity.Error, "The model file cannot be read",
        "The model file cannot be read: {0}");

    public static readonly Rule OldLanguage = new(503, Severity.Error, "The project's C# version is too old",
        "Models need C# 12 or later. Raise or remove the project's LangVersion.");

    public static readonly Rule CannotRun = new(504, Severity.Error, "The model cannot be run", "{0}");
}
