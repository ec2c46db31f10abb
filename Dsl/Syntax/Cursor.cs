using Sprache;

namespace QModel.Dsl.Syntax;

/// <summary>Sprache's input over one statement, with positions that are those of the whole file.</summary>
internal sealed class Cursor(ModelText text, int position, int end) : IInput
{
    private Dictionary<object, object>? memos;

    public ModelText Text => text;

    public int End => end;

    public string Source => text.Code;

    public char Current => text.Code[position];

    public bool AtEnd => position >= end;

    public int Position => position;

    public int Line => text.PlaceOf(position, position).Line;

    public int Column => text.PlaceOf(position, position).Column;

    public IDictionary<object, object> Memos => memos ??= [];

    public IInput Advance() => new Cursor(text, position + 1, end);

    public Cursor NextToken(int from) => new(text, text.SkipSpace(from, end), end);

    public bool Equals(IInput? other) => other?.Position == position;

    public override bool Equals(object? obj) => Equals(obj as IInput);

    public override int GetHashCode() => position;
}
