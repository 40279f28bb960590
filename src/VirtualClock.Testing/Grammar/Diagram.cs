using System.Text;

namespace VirtualClock.Testing;

/// <summary>What a diagram is for, which decides the symbols that it may hold.</summary>
internal enum DiagramKind
{
    Hot,
    Cold,
    Expected,
    Subscription,
}

/// <summary>One symbol of a diagram. Time is in ticks, as if every frame had its nominal length; Index is its place in the text.</summary>
internal readonly record struct Mark(long Time, Rune Symbol, int Index = 0)
{
    public static readonly Rune Completion = new('|');
    public static readonly Rune Error = new('#');
    public static readonly Rune Subscribe = new('^');
    public static readonly Rune Unsubscribe = new('!');

    public bool IsEnd => Symbol == Completion || Symbol == Error || Symbol == Unsubscribe;

    public static bool IsValue(Rune symbol) => symbol.Value is not (' ' or '-' or '|' or '#' or '(' or ')' or '^' or '!');
}

/// <summary>A parsed diagram: its symbols in order of time, and the time at which its text ends.</summary>
internal sealed record Diagram(string Text, IReadOnlyList<Mark> Marks, long Length)
{
    /// <summary>The greatest time in a diagram, either way. Two such times can be added without overflow.</summary>
    public const long MaxTime = 3_155_378_975_999_999_999;

    /// <summary>Advice if a duration lacks its spaces and so was read as values, which is the commonest slip.</summary>
    public string? Slip { get; init; }

    public MarbleFormatException ErrorAt(Mark mark, string problem) => new(Slip is null ? problem : $"{problem} {Slip}", Text, mark.Index);
}
