using System.Globalization;
using PublicHoliday;

namespace VirtualClock.Schedules;

/// <summary>One calendar of the PublicHoliday package, corrected, with the years for which it can be trusted.</summary>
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

    private List<Correction> Corrections { get => field ??= [.. HolidayCorrections.All.Where(each => each.AppliesTo(code))]; init; }

    public HolidayCalendar Without(Correction correction) =>
        new(code, create, firstYear, lastYear) { Corrections = [.. Corrections.Except([correction])] };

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

    private List<DateOnly> Read(int year)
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

    private List<DateOnly> Read(PublicHolidayBase calendar, int year)
    {
        var (daysOff, listed) = (calendar.PublicHolidays(year), calendar.PublicHolidaysInformation(year));
        var mends = Corrections.Where(each => year >= each.From && year <= each.To).ToList();
        var dropped = mends.Select(mend => mend.Drop).OfType<string>().ToList();

        // The detailed list can have other regions' holidays too.
        var own = listed.Where(day => daysOff.Contains(day.ObservedDate) && !dropped.Contains(day.HolidayKey));
        return
        [
            .. own.SelectMany(day => new[] { day.HolidayDate, day.ObservedDate }).Select(DateOnly.FromDateTime),
            .. mends.SelectMany(mend => mend.Add?.Invoke(new HolidayYear(year, listed)) ?? []),
        ];
    }
}
