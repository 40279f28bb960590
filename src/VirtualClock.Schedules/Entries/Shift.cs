using System.Diagnostics.CodeAnalysis;

namespace VirtualClock.Schedules;

/// <summary>
/// What becomes of a due time that is omitted. Write <c>false</c> (it is omitted), <c>true</c> (it happens anyway), a
/// <see cref="TimeSpan"/>, <see cref="Days"/>, or text such as <c>"-1d"</c> or <c>"90m"</c> (it moves by that step until it is not
/// omitted).
/// </summary>
public sealed record Shift
{
    private Shift(bool? keeps, TimeSpan step = default, bool isCalendarDays = false) =>
        (Keeps, Step, IsCalendarDays) = (keeps, step, isCalendarDays);

    /// <summary>The due time is omitted. The same as <c>false</c>.</summary>
    public static Shift Omit { get; } = new(false);

    /// <summary>The due time happens anyway. The same as <c>true</c>.</summary>
    public static Shift Keep { get; } = new(true);

    /// <summary>The step, where a calendar day counts as 24 hours; zero if there is none.</summary>
    public TimeSpan Step { get; }

    /// <summary>Whether the step keeps the wall-clock time, rather than counting elapsed time.</summary>
    public bool IsCalendarDays { get; }

    /// <summary>Null for a step.</summary>
    internal bool? Keeps { get; }

    /// <summary><see cref="Keep"/> or <see cref="Omit"/>.</summary>
    public static implicit operator Shift(bool keep) => keep ? Keep : Omit;

    /// <summary>The same as <see cref="By"/>.</summary>
    public static implicit operator Shift(TimeSpan step) => By(step);

    /// <summary>The same as <see cref="Parse"/>.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Shift?(string? text) => text is null ? null : Parse(text);

    /// <summary>A step of elapsed time, forward or back. A zero step omits.</summary>
    public static Shift By(TimeSpan step) => new(null, step);

    /// <summary>
    /// A step of calendar days, forward or back, that keeps the wall-clock time. A missing time becomes the end of its gap, and a
    /// repeated one its first pass.
    /// </summary>
    public static Shift Days(int days) => days is >= -Tick.Days and <= Tick.Days
        ? new Shift(null, TimeSpan.FromDays(days), isCalendarDays: true)
        : throw new ArgumentOutOfRangeException(
            nameof(days), $"a shift of {English.Number(days)} days leaves the calendar; write a smaller one");

    /// <summary>
    /// Reads <c>true</c>, <c>false</c>, calendar days (<c>-1d</c>, <c>2w</c>) or elapsed time (<c>24h</c>, <c>90m</c>, seconds).
    /// </summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Shift Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (bool.TryParse(text, out var keep))
            return keep;
        if (!SpanText.TryParse(text, out var step, out var inDays) || Tick.Of(step) != step.Ticks)
            throw new FormatException(
                $"shift '{text}' cannot be read; "
                + (SpanText.Advice(text) ?? "write true, false, calendar days (1d, -1d) or elapsed time (24h, 90m, 3600)"));
        return inDays ? Days(step.Days) : By(step);
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        Keeps is { } keeps ? (keeps ? "true" : "false") : IsCalendarDays ? $"{English.Number(Step.Days)}d" : TimeText.Span(Step);
}
