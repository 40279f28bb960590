namespace VirtualClock;

/// <summary>What a run is doing at one moment.</summary>
/// <param name="Holder">The piece that has the turn.</param>
/// <param name="Turn">Which turn that is.</param>
/// <param name="IsWanted">Whether other work could run now, but for the holder.</param>
/// <param name="IsHolderBlocked">Whether the holder's thread waits.</param>
/// <param name="IsIdle">Whether no piece is queued, running or loose.</param>
internal readonly record struct Glance(Piece? Holder, long Turn, bool IsWanted, bool IsHolderBlocked, bool IsIdle);

// What the monitor sees, and does about it.
internal sealed partial class Turns
{
    public bool HasSleepers => _sleepers.Count > 0;

    public bool HasSettlers => _settlers.Count > 0;

    // Under the lock, so that a holder which only waits for that is never seen as blocked for long.
    public Glance Look()
    {
        lock (_gate)
        {
            var isWanted = HasQueued || _sleepers.Count > 0;
            return new Glance(_holder, _turn, isWanted, _holder?.Thread?.IsBlocked == true, _holder is null && _loose.Count == 0);
        }
    }

    /// <summary>The pieces that threads are executing.</summary>
    public Piece[] AtWork()
    {
        lock (_gate)
            return [.. (_holder is null ? _loose : _loose.Append(_holder)).Where(piece => piece.Thread is not null)];
    }
}
