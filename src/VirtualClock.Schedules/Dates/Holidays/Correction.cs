using PublicHoliday;

namespace VirtualClock.Schedules;

/// <summary>A holiday that the PublicHoliday package lacks, has wrongly, or has on the wrong day.</summary>
/// <param name="Codes">The calendars, with spaces between. <c>NZ*</c> is New Zealand and its districts.</param>
/// <param name="Name">The holiday.</param>
/// <param name="Sources">Who says so.</param>
internal sealed record Correction(string Codes, string Name, HolidaySources Sources)
{
    public int From { get; init; } = 1;

    public int To { get; init; } = 9999;

    /// <summary>The package's key for the holiday to leave out, with any day off in its place.</summary>
    public string? Drop { get; init; }

    /// <summary>The days to add in a year.</summary>
    public Func<HolidayYear, IEnumerable<DateOnly>>? Add { get; init; }

    public bool AppliesTo(string code) =>
        Codes.Split(' ').Any(own => own.EndsWith('*') ? code.StartsWith(own[..^1], StringComparison.Ordinal) : own == code);
}

/// <summary>The public data that a <see cref="Correction"/> rests on.</summary>
[Flags]
internal enum HolidaySources
{
    /// <summary>The Python package holidays 0.93, from github.com/vacanza/holidays.</summary>
    Python = 1,

    /// <summary>The npm package date-holidays 3.39.2, from github.com/commenthol/date-holidays.</summary>
    Npm = 2,

    Both = Python | Npm,
}

/// <summary>The words in which corrections name the days of a year.</summary>
/// <param name="Number">The year.</param>
/// <param name="Listed">What the package has for it.</param>
internal readonly record struct HolidayYear(int Number, IList<Holiday> Listed)
{
    public DateOnly Day(int month, int day) => new(Number, month, day);

    public DateOnly Easter(int offset) => DateOnly.FromDateTime(GermanPublicHoliday.EasterMonday(Number)).AddDays(offset - 1);

    /// <summary>The first such weekday on or after a date.</summary>
    public DateOnly First(DayOfWeek weekday, int month, int day) => Day(month, day).AddDays((weekday - Day(month, day).DayOfWeek + 7) % 7);

    /// <summary>The date, if it falls on one of these weekdays.</summary>
    public IEnumerable<DateOnly> If(int month, int day, params DayOfWeek[] weekdays) =>
        weekdays.Contains(Day(month, day).DayOfWeek) ? [Day(month, day)] : [];

    /// <summary>The day after a holiday of one or more days, if one of them is a Sunday.</summary>
    public IEnumerable<DateOnly> ForSunday(int month, int day, int length = 1) =>
        First(DayOfWeek.Sunday, month, day) < Day(month, day).AddDays(length) ? [Day(month, day).AddDays(length)] : [];
}
