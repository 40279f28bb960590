using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>
/// Something that a record works out from its properties on first use. It takes no part in the record's equality, and a copy made
/// by <c>with</c> works out its own. Threads that race both compute it, and either result will do.
/// </summary>
internal struct Derived<T> : IEquatable<Derived<T>>
{
    private Entry? _entry;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get<TOwner>(TOwner owner, Func<TOwner, T> compute)
        where TOwner : class
    {
        var entry = _entry;
        if (entry is null || !ReferenceEquals(entry.Owner, owner))
            Volatile.Write(ref _entry, entry = new Entry(owner, compute(owner)));
        return entry.Value;
    }

    public readonly bool Equals(Derived<T> other) => true;

    public override readonly bool Equals(object? obj) => obj is Derived<T>;

    public override readonly int GetHashCode() => 0;

    private sealed record Entry(object Owner, T Value);
}
