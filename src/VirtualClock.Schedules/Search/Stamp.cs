using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>What all occurrences of an entry share.</summary>
internal readonly struct Stamp(string id, TimeSpan duration, IReadOnlyList<string> flags)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Occurrence On(DateTimeOffset at, DateTimeOffset dueAt) => new(id, at, dueAt, duration, flags);
}
