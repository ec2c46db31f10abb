using System.Security;
using QModel.Generator.Writing;

namespace QModel.Generator.Surface;

/// <summary>Writes the comments that an editor shows for generated members.</summary>
internal static class Documentation
{
    public static void Summary(this CodeWriter code, string xml)
    {
        code.Line();
        code.Line($"/// <summary>{xml}</summary>");
    }

    /// <summary>A user's text as XML.</summary>
    public static string Code(string text) => $"<c>{SecurityElement.Escape(new string([.. Literals.OneLine(text).Where(IsXml)]))}</c>";

    private static bool IsXml(char c) => !char.IsSurrogate(c) && c < '\uFFFE';
}
