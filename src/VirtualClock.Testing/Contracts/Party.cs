namespace VirtualClock.Testing;

/// <summary>On whose behalf code runs in a marble test: a recorded stream's, or the test's own.</summary>
internal sealed class Party(Tape? tape)
{
    /// <summary>The body, and whatever it has subscribed to a source by itself.</summary>
    public static readonly Party Test = new(null);

    /// <summary>A callback of the clock, which does not say who queued it.</summary>
    public static readonly Party Unknown = new(null);

    private static readonly AsyncLocal<Party?> Acting = new();

    /// <summary>The party in whose call, or in whose task, this code runs.</summary>
    public static Party? Current => Acting.Value;

    /// <summary>The recording of the stream, if the party is one.</summary>
    public Tape? Tape => tape;

    /// <summary>Makes this the current party until the result is disposed.</summary>
    public Scope Act()
    {
        var outer = Acting.Value;
        Acting.Value = this;
        return new Scope(isOpen: true, outer);
    }

    public readonly struct Scope(bool isOpen, Party? outer) : IDisposable
    {
        public void Dispose()
        {
            if (isOpen)
                Acting.Value = outer;
        }
    }
}
