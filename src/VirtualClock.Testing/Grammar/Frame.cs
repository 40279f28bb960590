namespace VirtualClock.Testing;

/// <summary>
/// What one character of a marble diagram stands for. With a fixed frame, times compare exactly. A calendar frame is an hour, day,
/// week or month in the clock's zone, whatever its real length, and an event belongs to the frame that it falls in.
/// </summary>
/// <remarks>Calendar frames begin where the calendar's do, so the first is shorter if the clock stands in the middle of one.</remarks>
public sealed record Frame
{
    private Frame(FrameScale scale) => Scale = scale;

    /// <summary>One millisecond, as in RxJS. This is the default.</summary>
    public static Frame Millisecond { get; } = new(new FrameScale(TimeSpan.TicksPerMillisecond));

    /// <summary>An hour on the wall clock. A repeated hour is two frames.</summary>
    public static Frame Hour { get; } = new(FrameScale.Of(CalendarUnit.Hour));

    /// <summary>A calendar day, from midnight to midnight.</summary>
    public static Frame Day { get; } = new(FrameScale.Of(CalendarUnit.Day));

    /// <summary>A calendar week, from Monday to Sunday.</summary>
    public static Frame Week { get; } = new(FrameScale.Of(CalendarUnit.Week));

    /// <summary>A calendar month.</summary>
    public static Frame Month { get; } = new(FrameScale.Of(CalendarUnit.Month));

    /// <summary>
    /// Whether a group such as <c>(ab|)</c> takes one frame, as it does by default in calendar frames. Otherwise it takes a frame for
    /// each of its characters, as in RxJS. Write <c>Frame.Millisecond with { CompactGroups = true }</c>.
    /// </summary>
    public bool CompactGroups { get => Scale.CompactGroups; init => Scale = Scale with { CompactGroups = value }; }

    internal FrameScale Scale { get; private init; }

    /// <summary>A fixed frame of the given length.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length is not between one tick and 366 days.</exception>
    public static implicit operator Frame(TimeSpan length) => Of(length);

    /// <summary>A fixed frame of the given length. A <see cref="TimeSpan"/> also converts by itself.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length is not between one tick and 366 days.</exception>
    public static Frame Of(TimeSpan length) => length > TimeSpan.Zero && length <= TimeSpan.FromDays(366)
        ? new Frame(new FrameScale(length.Ticks))
        : throw new ArgumentOutOfRangeException(nameof(length), length, "A frame lasts at least one tick and at most 366 days.");

    /// <summary>The unit or length: <c>Day</c>, <c>1 ms</c>.</summary>
    public override string ToString() => Scale.ToString();

    /// <summary>The frame for a caller that has no clock, and so no calendar.</summary>
    internal static FrameScale Fixed(Frame? frame) => frame is { Scale.IsCalendar: true }
        ? throw new ArgumentException(
            $"Frame.{frame} follows a clock's calendar, and there is no clock here: use ShouldOccur or MarbleTest, or pass a TimeSpan.",
            nameof(frame))
        : (frame ?? Millisecond).Scale;
}
