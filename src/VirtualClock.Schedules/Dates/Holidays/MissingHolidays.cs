using PublicHoliday;

namespace VirtualClock.Schedules;

/// <summary>Statutory days off that PublicHoliday 4.0 leaves out. A later version that lists them changes nothing.</summary>
internal static class MissingHolidays
{
    public static IEnumerable<DateTime> Of(string country, int year, IList<Holiday> listed) => (country, year) switch
    {
        // Black Consciousness Day.
        ("BR", >= 2024) => [new DateTime(year, 11, 20)],
        // The feast of Saint Francis.
        ("IT", >= 2026) => [new DateTime(year, 10, 4)],
        // A single day between two holidays is one too.
        ("JP", >= 1986) => listed.Select(day => day.HolidayDate.AddDays(1))
            .Where(between => between.DayOfWeek != DayOfWeek.Sunday && listed.Any(day => day.HolidayDate == between.AddDays(1))),
        // Matariki.
        ("NZ", 2035) => [new DateTime(year, 6, 29)],
        _ => [],
    };
}
