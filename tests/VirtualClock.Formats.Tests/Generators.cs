using CsCheck;
using VirtualClock.Schedules;

namespace VirtualClock.Formats.Tests;

/// <summary>Random schedules that use every property, with names chosen to upset YAML and JSON.</summary>
internal static class Generators
{
    private static readonly Gen<string> Name = Gen.OneOf(
        "a", "Z", "é", "😀", "\uFFFD", " ", "\t", "\n", "\r", "\0", "\u001A", "\u007F", "\u0085", "\u00A0", "\u2028", "\uFEFF",
        "\uFFFF", "\\", "\"", "'", ":", ": ", " #", ",", "-", "- ", "---", "[", "}", "*", "&", "!", "|", "%", "<<", "~", "null", "no",
        "on", "true", "0", "1.0", "-1", "1d", "1..2", "09:30").Array[0, 3].Select(string.Concat);

    private static readonly Gen<string> Zone = Gen.OneOf("UTC", "Europe/Berlin", "+05:30", "-03:00", "Etc/GMT+5", "Tokyo Standard Time");

    private static readonly Gen<TimeSpan> Positive = Gen.OneOf<TimeSpan>(
        Gen.Int[1, 3000].Select(minutes => TimeSpan.FromMinutes(minutes)),
        Gen.Int[1, 30].Select(days => TimeSpan.FromDays(days)),
        Gen.Long[1, TimeSpan.TicksPerDay * 400].Select(TimeSpan.FromTicks));

    private static readonly Gen<TimeSpan> Signed =
        Gen.Select(Positive, Gen.Int[-1, 1], (span, sign) => TimeSpan.FromTicks(span.Ticks * sign));

    private static readonly Gen<DateTimeOffset> Instant = Gen.OneOf<DateTimeOffset>(
        Gen.OneOf(DateTimeOffset.MinValue, DateTimeOffset.MaxValue, DateTimeOffset.UnixEpoch),
        Gen.Select(Gen.Long[TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay], Gen.Int[-840, 840],
            (ticks, minutes) => new DateTimeOffset(ticks, TimeSpan.FromMinutes(minutes))));

    private static readonly Gen<PatternField> Field = Gen.OneOf<PatternField>(
        true, false, 1, -1, "*", "*/2", "03", "1, 5,-1", "2..6", "2...6", "1..-2/3", [1, "3..4"], [true, 2], Array.Empty<int>());

    private static readonly Gen<TimePattern> Pattern = Changed(
        new TimePattern(),
        Set<TimePattern, PatternField>(Gen.OneOf<PatternField>(2026, "2020..2030/2", [100, 200]), (p, v) => p with { Year = v }),
        Set<TimePattern, PatternField>(Gen.OneOf<PatternField>(Field, Gen.Const<PatternField>("Jan..mar")), (p, v) => p with { Month = v }),
        Set<TimePattern, PatternField>(Field, (p, v) => p with { Day = v, Hour = v }),
        Set<TimePattern, PatternField>(Field, (p, v) => p with { Week = v, Minute = v }),
        Set<TimePattern, PatternField>(Field, (p, v) => p with { DayOfYear = v, Second = v }),
        Set<TimePattern, PatternField>(
            Gen.OneOf<PatternField>(5, [100, 200], "0,500"), (p, v) => p with { Millisecond = v, Nanosecond = v }),
        Set<TimePattern, DayOfWeek[]>(Gen.Enum<DayOfWeek>().Array[0, 3], (p, v) => p with { DayOfWeek = v }),
        Set<TimePattern, string>(Zone, (p, v) => p with { Zone = v }),
        Set<TimePattern, bool>(Gen.Bool, (p, v) => p with { DefaultMatch = v }));

    private static readonly Gen<CalendarSpec> Calendar = Gen.Select(
        Gen.OneOf("*", "5", "1-5", "1/3", "1, 2", ""), Gen.OneOf("*", "mon-fri", "0"), Name.Null(),
        (text, weekday, comment) => new CalendarSpec { Minute = text, Hour = text, Month = text, DayOfWeek = weekday, Comment = comment });

    private static readonly Gen<StructuredCalendarSpec> Structured = Gen.Select(
        Gen.Select(Gen.Int[1, 6], Gen.Int[0, 6], Gen.Int[0, 3], (start, end, step) => new CalendarRange(start, end, step)).Array[0, 2],
        Name.Null(),
        (ranges, comment) => new StructuredCalendarSpec { Second = ranges, DayOfMonth = ranges, DayOfWeek = ranges, Comment = comment });

    public static readonly Gen<ScheduleSpec> Spec = Changed(
        new ScheduleSpec(),
        Set<ScheduleSpec, CalendarSpec>(Calendar, (s, v) => s.WithAddedCalendar(v)),
        Set<ScheduleSpec, CalendarSpec>(Calendar, (s, v) => s.WithAddedExcludeCalendar(v)),
        Set<ScheduleSpec, StructuredCalendarSpec>(Structured, (s, v) => s.WithAddedStructuredCalendar(v)),
        Set<ScheduleSpec, StructuredCalendarSpec>(Structured, (s, v) => s.WithAddedExcludeStructuredCalendar(v)),
        Set<ScheduleSpec, string>(Gen.OneOf("0 9 * * 1-5 # note", "@every 14h/3h", "*/5 * * * * 2026"), (s, v) => s.WithAddedCronString(v)),
        Set<ScheduleSpec, TimeSpan>(Positive, (s, v) => s.WithAddedInterval(v, v / 3)),
        Set<ScheduleSpec, DateTimeOffset>(Instant, (s, v) => s.WithStartTime(v)),
        Set<ScheduleSpec, DateTimeOffset>(Instant, (s, v) => s.WithEndTime(v)),
        Set<ScheduleSpec, TimeSpan>(Positive, (s, v) => s.WithJitter(v)),
        Set<ScheduleSpec, string>(Zone, (s, v) => s.WithTimeZoneName(v)));

    private static readonly Gen<DateRule> Days = Gen.OneOf<DateRule>(
        Gen.OneOf("12-24", "Dec 24..Jan 6, 02-29", "jun..aug", "2026-08-03..2026-08-21").Select(Dates.Parse),
        Gen.DateOnly.Array[0, 3].Select(dates => Dates.On(dates)),
        Gen.OneOf("DE", "de-by", "NO", "US").Select(Dates.Holidays),
        Gen.Select(Gen.OneOf(1, 5, -1), Gen.Enum<DayOfWeek>(), Gen.Int[1, 12].Nullable(), Dates.NthWeekday),
        Gen.Select(Gen.Enum<Season>(), Gen.Enum<Hemisphere>(), Dates.Season),
        Gen.OneOf(Dates.Solstice(6), Dates.Solstice(12), Dates.Equinox(3), Dates.Equinox(9)),
        Gen.Select(Gen.Int[1, 30], Gen.DateOnly, Dates.EveryDays));

    private static readonly Gen<ScheduleRule> OmitRule = Gen.OneOf<ScheduleRule>(
        Days,
        Gen.Select(Days, Gen.TimeOnly, (days, time) => days.At(time)),
        Pattern,
        Spec,
        Gen.Select(Positive, Signed, (every, phase) => new IntervalRule(every, phase)),
        Gen.OneOf<CronRule>(
            new CronRule("*/5 * * * *"), new CronRule("@daily"), new CronRule(" CRON_TZ=Asia/Tokyo 0 9 * * 1#2 "),
            new CronRule("H H * * *", CronDialect.Cronos, seed: -7),
            new CronRule("0 0 12 ? * 2", CronDialect.Quartz), new CronRule("0 9 * * * # note", CronDialect.Temporal)));

    private static readonly Gen<ScheduleRule> DueRule = Gen.Frequency<ScheduleRule>(
        (5, OmitRule),
        (1, Gen.Select(Gen.OneOf(SunEvent.Sunrise, SunEvent.Noon, SunEvent.Sunset), Gen.Double[-90, 90], Gen.Double[-180, 180], Signed,
            (moment, latitude, longitude, offset) => new SunRule(moment, new Place(latitude / 3, longitude), offset))));

    private static readonly Gen<TimeBound> Bound =
        Gen.OneOf<TimeBound>(Instant.Select(instant => (TimeBound)instant!), Pattern.Select(pattern => (TimeBound)pattern));

    private static readonly Gen<Shift?> AnyShift = Gen.OneOf<Shift?>(
        Gen.OneOf<Shift?>(null, Shift.Keep, Shift.Omit), Signed.Select(Shift.By), Gen.Int[-14, 14].Select(Shift.Days));

    private static readonly Gen<VirtualDate> Entry = Changed(
        new VirtualDate("x"),
        Set<VirtualDate, string>(Name, (e, v) => e with { Id = v }),
        Set<VirtualDate, string>(Zone, (e, v) => e with { Zone = v }),
        Set<VirtualDate, ScheduleRule[]>(DueRule.Array[0, 3], (e, v) => e with { Due = v }),
        Set<VirtualDate, ScheduleRule[]>(OmitRule.Array[0, 3], (e, v) => e with { Omit = v }),
        Set<VirtualDate, TimeBound>(Bound, (e, v) => e with { Begin = v }),
        Set<VirtualDate, TimeBound>(Bound, (e, v) => e with { End = v }),
        Set<VirtualDate, TimeBound>(Bound, (e, v) => e with { Deadline = v }),
        Set<VirtualDate, Shift?>(AnyShift, (e, v) => e with { Shift = v }),
        Set<VirtualDate, int>(Gen.Int[0, 2000], (e, v) => e with { MaxShifts = v, Parallel = v + 1, Priority = 1000 - v }),
        Set<VirtualDate, TimeSpan>(Signed, (e, v) => e with { MaxShift = v.Duration(), On = v }),
        Set<VirtualDate, bool>(Gen.Bool, (e, v) => e with { On = v, Coalesce = v, Fixed = !v }),
        Set<VirtualDate, DstPolicy>(Gen.Enum<DstPolicy>(), (e, v) => e with { Dst = v }),
        Set<VirtualDate, TimeSpan>(Positive, (e, v) => e with { Jitter = v, Duration = v * 2, Stagger = v * 3 }),
        Set<VirtualDate, string>(Name, (e, v) => e with { JitterSeed = v }),
        Set<VirtualDate, string[]>(Name.Array[0, 3], (e, v) => e with { Flags = v, DependsOn = [.. v.Skip(1)] }));

    public static readonly Gen<ScheduleFile> File =
        Entry.Array[0, 4].Select(entries => new ScheduleFile(entries.DistinctBy(entry => entry.Id)));

    private static Gen<Func<T, T>> Set<T, TValue>(Gen<TValue> values, Func<T, TValue, T> set) =>
        values.Select(value => (Func<T, T>)(target => set(target, value)));

    /// <summary>A value with a random choice of the changes made to it.</summary>
    private static Gen<T> Changed<T>(T start, params Gen<Func<T, T>>[] changes) =>
        Gen.OneOf<Func<T, T>>([.. changes]).Array[0, changes.Length].Select(all => all.Aggregate(start, (value, change) => change(value)));
}
