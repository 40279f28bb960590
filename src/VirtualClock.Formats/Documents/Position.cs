namespace VirtualClock.Formats;

/// <summary>A place in a file. Both numbers count from 1.</summary>
internal readonly record struct Position(int Line, int Column)
{
    public static readonly Position Start = new(1, 1);

    /// <summary>The place of the character at an index.</summary>
    public static Position Of(string text, int index)
    {
        var before = text.AsSpan(0, index);
        return new Position(1 + before.Count('\n') + before.Count('\r') - before.Count("\r\n"), index - before.LastIndexOfAny('\n', '\r'));
    }
}
