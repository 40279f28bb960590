namespace VirtualClock;

/// <summary>What a strategy takes for one task: a piece, the continuation that it queued last before it ended, and so on.</summary>
internal sealed class Strand(int number)
{
    /// <summary>Strands are numbered as they first come up for choice.</summary>
    public int Number => number;

    /// <summary>How often there was more than one way to go on after it.</summary>
    public int Choices { get; set; }

    /// <summary>For <see cref="Priorities"/>. Zero until that has drawn it.</summary>
    public long Priority { get; set; }
}
