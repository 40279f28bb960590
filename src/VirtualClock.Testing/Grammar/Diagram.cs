namespace VirtualClock.Testing;

/// <summary>What a diagram is for, which decides the symbols that it may hold.</summary>
internal enum DiagramKind
{
    Hot,
    Cold,
    Expected,
    Subscription,
}

/// <summary>A parsed diagram: its symbols in order of time, and the time at which its text ends.</summary>
internal sealed record Diagram(string Text, IReadOnlyList<Mark> Marks, long Length)
{
    /// <summary>Advice if a duration lacks its spaces and so was read as values, which is the commonest slip.</summary>
    public string? Slip { get; init; }

    /// <summary>How many of a cold diagram's first marks stand before its <c>^</c>, and so are sent during Subscribe.</summary>
    public int SentInSubscribe { get; init; }

    public MarbleFormatException ErrorAt(Mark mark, string problem) => new(Slip is null ? problem : $"{problem} {Slip}", Text, mark.Index);
}
