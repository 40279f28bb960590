namespace VirtualClock;

/// <summary>Decides when a piece has kept the turn for so long that it may be waiting for the work behind it.</summary>
internal sealed class Overtaking
{
    private static readonly TimeSpan MostBlocked = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan MostBusy = TimeSpan.FromSeconds(1);

    private long _turn;
    private TimeSpan _blocked;
    private TimeSpan _busy;

    // Code that has blocked once will again, and the run has no order left to lose.
    private int _impatience = 1;

    /// <param name="glance">What the run does now.</param>
    /// <param name="since">The real time since the last glance. Zero after a pause, which starts the count again.</param>
    public bool IsDue(Glance glance, TimeSpan since)
    {
        if (glance.Turn != _turn || since == TimeSpan.Zero || glance.Holder?.Thread is null)
        {
            (_turn, _blocked, _busy) = (glance.Turn, TimeSpan.Zero, TimeSpan.Zero);
            return false;
        }
        _blocked = glance.IsHolderBlocked ? _blocked + since : TimeSpan.Zero;
        _busy = glance.IsWanted ? _busy + since : TimeSpan.Zero;
        if (!glance.IsWanted || (_blocked * _impatience < MostBlocked && _busy * _impatience < MostBusy))
            return false;
        _impatience = 25;
        return true;
    }
}
