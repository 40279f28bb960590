using System.Diagnostics.CodeAnalysis;

namespace VirtualClock.Schedules;

/// <summary>
/// A named schedule entry: when it is due, when it is omitted, and where an omitted time is shifted to.
/// Immutable and thread-safe; it compares by value, and <c>with</c> makes a changed copy.
/// </summary>
/// <remarks>A value that a property cannot take throws <see cref="ArgumentException"/>.</remarks>
public sealed partial record VirtualDate : ISchedule
{
    internal const int DefaultMaxShifts = 1500;

    /// <summary>Creates an entry that is due every midnight in UTC until its properties say otherwise.</summary>
    /// <param name="id">The name that its occurrences carry.</param>
    public VirtualDate(string id) => Id = id;

    /// <summary>The name that its occurrences carry.</summary>
    public string Id { get; init => field = value ?? throw new ArgumentNullException(nameof(Id)); }

    /// <summary>
    /// The zone in which rules without their own are read: an IANA or Windows name, or an offset such as <c>+05:30</c>. UTC by default.
    /// A Windows name reads back as its IANA name.
    /// </summary>
    [AllowNull]
    public string Zone { get => ResolvedZone.Id; init => ResolvedZone = Schedules.Zone.Find(value, nameof(Zone)); }

    /// <summary>The entry is due when any one of these matches. With none it is always due, and fires at midnight.</summary>
    public IReadOnlyList<ScheduleRule> Due { get; init => field = ValueList.Of(value, nameof(Due)); } = ValueList<ScheduleRule>.Empty;

    /// <summary>A time is omitted when any one of these matches, in both date and time.</summary>
    public IReadOnlyList<ScheduleRule> Omit
    {
        get;
        init
        {
            field = ValueList.Of(value, nameof(Omit));
            if (field.FirstOrDefault(rule => !rule.CanOmit) is { } rule)
                throw new ArgumentException($"omit cannot take '{rule}', which is one moment a day and would omit nothing; move it to due");
        }
    } = ValueList<ScheduleRule>.Empty;

    /// <summary>The first instant (inclusive), or a pattern to match, for a due time and for the time that it is shifted to.</summary>
    public TimeBound? Begin { get; init; }

    /// <summary>The last instant (inclusive), or a pattern to match, for a due time and for the time that it is shifted to.</summary>
    public TimeBound? End { get; init; }

    /// <summary>What becomes of a due time that is omitted: <c>false</c> by default; with null it counts as not due.</summary>
    public Shift? Shift { get; init; } = Shift.Omit;

    /// <summary>The most steps that a shift tries; 1500 by default.</summary>
    public int MaxShifts { get; init => field = AtLeast(0, value, "max_shifts"); } = DefaultMaxShifts;

    /// <summary>The greatest distance of a shift, inclusive and either way. A calendar day counts as 24 hours.</summary>
    public TimeSpan? MaxShift { get; init => field = value is { } span ? NotNegative(span, "max_shift") : null; }

    /// <summary>Overrides the bounds, the omit rules and the shift; null by default.</summary>
    public Override? On { get; init; }

    /// <summary>
    /// What becomes of missing and repeated local times. Null, the default, means <see cref="DstPolicy.Safe"/>, except that cron
    /// follows its dialect, and a <see cref="RecurrenceRule"/> iCalendar.
    /// </summary>
    public DstPolicy? Dst
    {
        get;
        init => field = value is null or DstPolicy.Safe or DstPolicy.Literal
            ? value
            : throw new ArgumentException($"dst {value} is unknown; write safe or literal");
    }

    /// <summary>
    /// Delays each occurrence by less than this span, and less than the distance to the next due time. The delay is a hash of
    /// <see cref="JitterSeed"/> and the due time, the same in every process. It comes last, after bounds, omit and shift.
    /// </summary>
    public TimeSpan Jitter { get; init => field = NotNegative(value, "jitter"); }

    /// <summary>The seed of the <see cref="Jitter"/>; the id if null.</summary>
    public string? JitterSeed { get; init; }

    /// <summary>
    /// Whether occurrences at one instant merge into one: the one that is due then, or else the one that was due first.
    /// By default they stay separate.
    /// </summary>
    public bool Coalesce { get; init; }

    /// <summary>How long each occurrence lasts.</summary>
    public TimeSpan Duration { get; init => field = NotNegative(value, "duration"); }

    /// <summary>Free labels. In a plan, entries that share one compete for it.</summary>
    public IReadOnlyList<string> Flags { get; init => field = ValueList.Of(value, nameof(Flags)); } = ValueList<string>.Empty;

    /// <summary>In a plan, how many occurrences may run at once under each of its flags; 1 by default.</summary>
    public int Parallel { get; init => field = AtLeast(1, value, "parallel"); } = 1;

    /// <summary>In a plan, entries of higher priority are placed first.</summary>
    public int Priority { get; init; }

    /// <summary>In a plan, whether an occurrence that does not fit is rejected rather than moved.</summary>
    public bool Fixed { get; init; }

    /// <summary>In a plan, the ids of the entries that must finish before this one starts.</summary>
    public IReadOnlyList<string> DependsOn { get; init => field = ValueList.Of(value, nameof(DependsOn)); } = ValueList<string>.Empty;

    /// <summary>
    /// In a plan, when an occurrence must have finished: an instant, or a pattern's first firing at or after the due time.
    /// </summary>
    public TimeBound? Deadline { get; init; }

    /// <summary>In a plan, makes each occurrence <see cref="Parallel"/> copies, this far apart.</summary>
    public TimeSpan? Stagger
    {
        get;
        init => field = value is { Ticks: <= 0 } span
            ? throw new ArgumentException($"stagger {TimeText.Span(span)} is not positive; write a span such as 10m, or leave it out")
            : value;
    }

    internal Zone ResolvedZone { get; init; } = Schedules.Zone.Utc;

    private static int AtLeast(int least, int value, string key) =>
        value >= least ? value : throw new ArgumentException($"{key} {English.Number(value)} is out of range; write {least} or more");

    internal static TimeSpan NotNegative(TimeSpan span, string key) =>
        span >= TimeSpan.Zero ? span : throw new ArgumentException($"{key} {TimeText.Span(span)} is negative; write it without a sign");
}
