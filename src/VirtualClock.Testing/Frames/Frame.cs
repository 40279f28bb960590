namespace VirtualClock.Testing;

/// <summary>
/// What one character of a marble diagram stands for. With a fixed frame, times compare exactly. A calendar frame is an hour, day,
/// week or month in the clock's zone, whatever its real length, and an event belongs to the frame that it falls in.
/// </summary>
/// <remarks>Calendar frames begin where the calendar's do, so the first is shorter if the clock stands in the middle of one.</remarks>
public sealed record Frame
{
    private Frame(long ticks, CalendarUnit unit) => (Ticks, Unit, CompactGroups) = (ticks, unit, unit != CalendarUnit.None);

    /// <summary>One millisecond, as in RxJS. This is the default.</summary>
    public static Frame Millisecond { get; } = new(TimeSpan.TicksPerMillisecond, CalendarUnit.None);

    /// <summary>An hour on the wall clock. A repeated hour is two frames.</summary>
    public static Frame Hour { get; } = new(TimeSpan.TicksPerHour, CalendarUnit.Hour);

    /// <summary>A calendar day, from midnight to midnight.</summary>
    public static Frame Day { get; } = new(TimeSpan.TicksPerDay, CalendarUnit.Day);

    /// <summary>A calendar week, from Monday to Sunday.</summary>
    public static Frame Week { get; } = new(7 * TimeSpan.TicksPerDay, CalendarUnit.Week);

    /// <summary>A calendar month.</summary>
    public static Frame Month { get; } = new(28 * TimeSpan.TicksPerDay, CalendarUnit.Month);

    /// <summary>
    /// Whether a group such as <c>(ab|)</c> takes one frame, as it does by default in calendar frames. Otherwise it takes a frame for
    /// each of its characters, as in RxJS. Write <c>Frame.Millisecond with { CompactGroups = true }</c>.
    /// </summary>
    public bool CompactGroups { get; init; }

    /// <summary>The length of a frame in a diagram's own time. <see cref="FrameGrid"/> maps that to real time.</summary>
    internal long Ticks { get; }

    internal CalendarUnit Unit { get; }

    internal bool IsCalendar => Unit != CalendarUnit.None;

    /// <summary>The most empty frames that are printed as dashes. A monthly rhythm should stay visible under a ruler of days.</summary>
    internal long LongestGap => Unit switch
    {
        CalendarUnit.None => 20,
        CalendarUnit.Month => long.MaxValue,
        _ => 35,
    };

    /// <summary>A fixed frame of the given length.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length is not between one tick and 366 days.</exception>
    public static implicit operator Frame(TimeSpan length) => Of(length);

    /// <summary>A fixed frame of the given length. A <see cref="TimeSpan"/> also converts by itself.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length is not between one tick and 366 days.</exception>
    public static Frame Of(TimeSpan length) => length > TimeSpan.Zero && length <= TimeSpan.FromDays(366)
        ? new Frame(length.Ticks, CalendarUnit.None)
        : throw new ArgumentOutOfRangeException(nameof(length), length, "A frame lasts at least one tick and at most 366 days.");

    /// <summary>The unit or length: <c>Day</c>, <c>1 ms</c>.</summary>
    public override string ToString() => IsCalendar ? Unit.ToString() : Durations.Say(Ticks);

    /// <summary>The frame for a caller that has no clock, and so no calendar.</summary>
    internal static Frame Fixed(Frame? frame) => frame is { IsCalendar: true }
        ? throw new ArgumentException(
            $"Frame.{frame} follows a clock's calendar, and there is no clock here: use ShouldOccur or MarbleTest, or pass a TimeSpan.",
            nameof(frame))
        : frame ?? Millisecond;
}

internal enum CalendarUnit
{
    None,
    Hour,
    Day,
    Week,
    Month,
}
