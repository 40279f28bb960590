using System.Diagnostics;

namespace VirtualClock.Ambient;

// Now is in the clock's zone, so all that converts a local time must be too: else Now.ToUniversalTime() would not be UtcNow.

[Replaces(typeof(DateTime))]
[StackTraceHidden]
internal static class DateTimeShims
{
    public static DateTime UtcNow => CurrentRun.Clock is { } clock ? clock.Now.UtcDateTime : DateTime.UtcNow;

    public static DateTime Now =>
        CurrentRun.Clock is { } clock ? LocalTime.FromUtc(clock.Now.UtcDateTime, clock.LocalTimeZone) : DateTime.Now;

    public static DateTime Today => Now.Date;

    public static DateTime ToLocalTime(in DateTime time) => time.Kind != DateTimeKind.Local && CurrentRun.Clock is { } clock
        ? LocalTime.FromUtc(time, clock.LocalTimeZone)
        : time.ToLocalTime();

    public static DateTime ToUniversalTime(in DateTime time) => time.Kind != DateTimeKind.Utc && CurrentRun.Clock is { } clock
        ? LocalTime.ToUtc(time, clock.LocalTimeZone)
        : time.ToUniversalTime();

    public static bool IsDaylightSavingTime(in DateTime time) => time.Kind != DateTimeKind.Utc && CurrentRun.Clock is { } clock
        ? clock.LocalTimeZone.IsDaylightSavingTime(ToUniversalTime(time))
        : time.IsDaylightSavingTime();
}

[Replaces(typeof(DateTimeOffset))]
[StackTraceHidden]
internal static class DateTimeOffsetShims
{
    public static DateTimeOffset UtcNow => CurrentRun.Clock?.Now ?? DateTimeOffset.UtcNow;

    public static DateTimeOffset Now => CurrentRun.Clock?.GetLocalNow() ?? DateTimeOffset.Now;

    public static DateTimeOffset New(DateTime time) => time.Kind != DateTimeKind.Utc && CurrentRun.Clock is { } clock
        ? new(time.Ticks, LocalTime.OffsetOf(time, clock.LocalTimeZone))
        : new(time);

    public static DateTimeOffset New(DateTime time, TimeSpan offset) =>
        time.Kind == DateTimeKind.Local && CurrentRun.Clock is not null && New(time).Offset == offset ? New(time) : new(time, offset);

    public static void Construct(out DateTimeOffset self, DateTime time) => self = New(time);

    public static void Construct(out DateTimeOffset self, DateTime time, TimeSpan offset) => self = New(time, offset);

    public static DateTimeOffset Implicit(DateTime time) => New(time);

    public static DateTime LocalDateTime(in DateTimeOffset time) => DateTimeShims.ToLocalTime(time.UtcDateTime);

    public static DateTimeOffset ToLocalTime(in DateTimeOffset time) =>
        CurrentRun.Clock is { } clock ? TimeZoneInfo.ConvertTime(time, clock.LocalTimeZone) : time.ToLocalTime();
}

[Replaces(typeof(TimeZoneInfo))]
[StackTraceHidden]
internal static class TimeZoneShims
{
    public static TimeZoneInfo Local => CurrentRun.Clock?.LocalTimeZone ?? TimeZoneInfo.Local;

    public static TimeSpan GetUtcOffset(TimeZoneInfo zone, DateTime time) => zone.GetUtcOffset(UtcIfLocal(time));

    public static bool IsDaylightSavingTime(TimeZoneInfo zone, DateTime time) => zone.IsDaylightSavingTime(UtcIfLocal(time));

    public static DateTime ConvertTimeToUtc(DateTime time) => TimeZoneInfo.ConvertTimeToUtc(UtcInRuns(time));

    public static DateTime ConvertTimeToUtc(DateTime time, TimeZoneInfo source) =>
        IsRunsLocal(time, source) ? UtcInRuns(time) : TimeZoneInfo.ConvertTimeToUtc(time, source);

    public static DateTime ConvertTime(DateTime time, TimeZoneInfo target) => TimeZoneInfo.ConvertTime(UtcInRuns(time), target);

    public static DateTime ConvertTime(DateTime time, TimeZoneInfo source, TimeZoneInfo target) =>
        IsRunsLocal(time, source) ? ConvertTime(time, target) : TimeZoneInfo.ConvertTime(time, source, target);

    public static DateTime ConvertTimeBySystemTimeZoneId(DateTime time, string target) =>
        TimeZoneInfo.ConvertTimeBySystemTimeZoneId(UtcInRuns(time), target);

    private static DateTime UtcInRuns(DateTime time) => CurrentRun.Clock is null ? time : DateTimeShims.ToUniversalTime(time);

    private static DateTime UtcIfLocal(DateTime time) => time.Kind == DateTimeKind.Local ? UtcInRuns(time) : time;

    private static bool IsRunsLocal(DateTime time, TimeZoneInfo zone) =>
        time.Kind == DateTimeKind.Local && CurrentRun.Clock is { } clock && ReferenceEquals(zone, clock.LocalTimeZone);
}
