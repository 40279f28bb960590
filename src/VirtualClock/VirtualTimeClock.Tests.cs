namespace VirtualClock;

// What a whole suite on virtual time needs of its clocks.
public sealed partial class VirtualTimeClock
{
    private readonly Lock _drawing = new();
    private Random? _random;
    private int? _randomSeed;
    private long _readings;
    private long _lastRead = -1;

    /// <summary>The clock of the run that the caller is in, such as that of a test under <c>[VirtualTime]</c>, or null.</summary>
    public static VirtualTimeClock? Current => CurrentRun.Clock?.Used.Clock;

    /// <summary>
    /// Whether each reading of the date or of a counter is later than the last, as code expects that orders events by their timestamps.
    /// Each adds one of its smallest units. Timers and <see cref="Elapsed"/> stay exact. False by default.
    /// </summary>
    public bool Ticking { get; set; }

    /// <summary>
    /// What <c>Random.Shared</c> and <c>new Random()</c> follow in this clock's runs, with VirtualClock.Ambient. By default it is the seed
    /// of the <see cref="Faults"/>, or else a new one for each clock.
    /// </summary>
    public int RandomSeed { get => _randomSeed ??= Timeline.Faults?.Faults.Seed ?? Random.Shared.Next(); init => _randomSeed = value; }

    /// <summary>Keeps tests with one seed from getting the same numbers.</summary>
    internal int RandomSalt { get; init; }

    internal bool HasRepeatedReading { get; private set; }

    internal bool HasDrawnRandom => _random is not null;

    /// <summary>Whether a test framework's package made it, for a test or a shared fixture.</summary>
    internal bool IsTests { get; init; }

    /// <summary>Whether anything has read it or waited on it.</summary>
    internal bool WasUsed { get => field || Timeline.RunStep != 0 || Timeline.NextDue != Timeline.Never || Leftovers.Any; private set; }

    internal DateTimeOffset Start => new(_firstTimestamp, TimeSpan.Zero);

    /// <summary>
    /// Makes a periodic timer tick less often in this clock's runs, from its next tick on. Use it for a library's heartbeat, which would
    /// make a long wait slow.
    /// </summary>
    /// <param name="owner">Part of the timer's name in <see cref="Pending"/>, or of the type and method that started it.</param>
    /// <param name="period">
    /// How often it ticks instead, rounded down to a multiple of its own period. <see cref="Timeout.InfiniteTimeSpan"/> silences it.
    /// </param>
    /// <exception cref="ArgumentException"><paramref name="owner"/> is empty, or <paramref name="period"/> is not above zero.</exception>
    public void ThinOut(string owner, TimeSpan period)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(owner);
        Driver.Heartbeats.ThinOut(owner, period > TimeSpan.Zero || period == Timeout.InfiniteTimeSpan ? period
            : throw new ArgumentOutOfRangeException(nameof(period), period, "Write a span above zero, or Timeout.InfiniteTimeSpan."));
    }

    internal T Draw<T>(Func<Random, T> draw)
    {
        lock (_drawing)
            return draw(_random ??= new(unchecked(RandomSeed * 16_777_619) ^ RandomSalt));
    }

    /// <summary>The ticks that <see cref="Ticking"/> adds to a reading. They add up, so that no span between two is too short.</summary>
    internal long NextLead()
    {
        if (IsTests)
            (HasRepeatedReading, _lastRead) = (HasRepeatedReading || _lastRead == Timeline.Now, Timeline.Now);
        return Ticking ? Interlocked.Increment(ref _readings) - 1 : _readings;
    }
}
