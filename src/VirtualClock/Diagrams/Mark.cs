using System.Text;

namespace VirtualClock;

/// <summary>One symbol of a diagram. Time is in ticks, as if every frame had its nominal length; Index is its place in the text.</summary>
internal readonly record struct Mark(long Time, Rune Symbol, int Index = 0)
{
    /// <summary>The greatest time in a diagram, either way. Two such times can be added without overflow.</summary>
    public const long MaxTime = 3_155_378_975_999_999_999;

    public static readonly Rune Completion = new('|');
    public static readonly Rune Error = new('#');
    public static readonly Rune Subscribe = new('^');
    public static readonly Rune Unsubscribe = new('!');

    public bool IsEnd => Symbol == Completion || Symbol == Error || Symbol == Unsubscribe;

    public static bool IsValue(Rune symbol) => symbol.Value is not (' ' or '-' or '|' or '#' or '(' or ')' or '^' or '!');
}
