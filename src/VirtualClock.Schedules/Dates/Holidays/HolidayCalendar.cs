using System.Globalization;
using PublicHoliday;

namespace VirtualClock.Schedules;

/// <summary>One calendar of the PublicHoliday package, with the years for which it can be trusted.</summary>
internal sealed class HolidayCalendar(string code, Func<PublicHolidayBase> create, int firstYear = 1, int lastYear = 9999)
{
    // It has the weekdays and the Easter of 9999, in which the American calendars overflow as they look at the next New Year's Day.
    private const int TwinOf9999 = 2027;

    public string Code => code;

    public string Country => code.Split('-')[0];

    public int FirstYear => firstYear;

    public int LastYear => lastYear;

    public string Words { get; init; } = $"public holidays in {code}";

    public DaySet Days => field ??= new YearlyDays(DatesOf);

    public IEnumerable<DateOnly> DatesOf(int year)
    {
        if (year < firstYear || year > lastYear)
        {
            throw new InvalidOperationException(
                $"the holidays of {code} are known for the years {firstYear} to {lastYear}, but the search reached {year}; "
                + "ask about those years, give the entry a begin and an end, or list the dates yourself");
        }
        if (year == 9999 && Country == "US")
            return Read(TwinOf9999).Where(date => date.Year == TwinOf9999).Select(date => date.AddYears(year - TwinOf9999));
        // A feast of several days is listed under the year in which it starts.
        return Country == "TR" && year > firstYear ? Read(year - 1).Concat(Read(year)) : Read(year);
    }

    private IEnumerable<DateOnly> Read(int year)
    {
        try
        {
            // A calendar object keeps a cache of its own, so threads do not share one.
            return Read(create(), year);
        }
        catch (Exception error) when (error.GetBaseException() is CultureNotFoundException)
        {
            throw new InvalidOperationException(
                $"the holidays of {code} cannot be read, because the PublicHoliday package needs named cultures and this process runs in "
                + "globalization-invariant mode; add <PredefinedCulturesOnly>false</PredefinedCulturesOnly> to the application's project, "
                + "or set DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY=false",
                error);
        }
    }

    private IEnumerable<DateOnly> Read(PublicHolidayBase calendar, int year)
    {
        var (daysOff, details) = (calendar.PublicHolidays(year), calendar.PublicHolidaysInformation(year));
        // The detailed list can have other regions' holidays too.
        var ownDates = details.Where(day => daysOff.Contains(day.ObservedDate)).Select(day => day.HolidayDate);
        return daysOff.Concat(ownDates).Concat(MissingHolidays.Of(Country, year, details)).Select(DateOnly.FromDateTime);
    }
}
