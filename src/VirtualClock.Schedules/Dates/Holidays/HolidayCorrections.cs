using static System.DayOfWeek;
using static VirtualClock.Schedules.HolidaySources;
using Keys = PublicHoliday.HolidayKeys;

namespace VirtualClock.Schedules;

/// <summary>
/// Where PublicHoliday 4.0 is wrong. A row has both sources, unless one does not cover that calendar or those years; where they disagree,
/// the package stands and docs/dates.md lists the day.
/// </summary>
internal static class HolidayCorrections
{
    public static IReadOnlyList<Correction> All { get; } =
    [
        new("AU-ACT AU-NSW AU-NT AU-QLD AU-SA", "Easter Saturday", Both) { Add = y => [y.Easter(-1)] },
        new("AU-VIC", "Easter Saturday", Both) { From = 2003, Add = y => [y.Easter(-1)] },
        new("AU-NSW", "Easter Sunday", Both) { From = 2011, Add = y => [y.Easter(0)] },
        new("AU-ACT AU-VIC", "Easter Sunday", Both) { From = 2016, Add = y => [y.Easter(0)] },
        new("AU-QLD", "Easter Sunday", Both) { From = 2017, Add = y => [y.Easter(0)] },
        new("AU-WA", "Easter Sunday", Both) { From = 2022, Add = y => [y.Easter(0)] },
        new("AU-NT AU-SA", "Easter Sunday", Both) { From = 2024, Add = y => [y.Easter(0)] },
        new("AU-ACT", "Reconciliation Day, in place of Family and Community Day", Both)
        {
            From = 2018, Drop = Keys.FamilyCommunityDayAU, Add = y => [y.First(Monday, 5, 27)],
        },
        new("AU-NSW", "A Monday for Anzac Day", Both) { From = 2026, To = 2027, Add = y => [y.First(Monday, 4, 26)] },
        new("AU-NT AU-QLD", "Anzac Day, with a Monday for a Sunday only", Both)
        {
            From = 1984, Drop = Keys.AnzacDay, Add = y => [y.Day(4, 25), .. y.ForSunday(4, 25)],
        },
        new("AU-VIC", "The Friday before the AFL Grand Final", Both)
        {
            From = 2015,
            Add = y => [y.Number switch { 2015 => y.Day(10, 2), 2016 => y.Day(9, 30), 2020 => y.Day(10, 23), _ => y.First(Friday, 9, 23) }],
        },
        new("AU-WA", "The King's Birthday, as proclaimed", Both)
        {
            From = 2024, To = 2024, Drop = Keys.KingsBirthdayAU, Add = y => [y.Day(9, 23)],
        },

        new("BR", "Black Consciousness Day", Both) { From = 2024, Add = y => [y.Day(11, 20)] },

        // A province has the days of its employment standards, and not those that only some employers give.
        new("CA-AB CA-NB CA-NL CA-NS CA-ON CA-QC CA-SK", "Truth and Reconciliation Day", Both) { Drop = Keys.TruthReconciliationDayCA },
        new("CA-NT CA-NU CA-PE", "Truth and Reconciliation Day", Python) { To = 2021, Drop = Keys.TruthReconciliationDayCA },
        new("CA-BC CA-YT", "Truth and Reconciliation Day", Python) { To = 2022, Drop = Keys.TruthReconciliationDayCA },
        new("CA-MB", "Truth and Reconciliation Day", Python) { To = 2023, Drop = Keys.TruthReconciliationDayCA },
        new("CA CA-AB CA-PE", "Easter Monday", Both) { Drop = Keys.EasterMonday },
        new("CA-NB CA-NS CA-PE", "Victoria Day", Both) { Drop = Keys.VictoriaDayCA },
        new("CA CA-AB CA-MB CA-NL CA-NS CA-YT", "The first Monday of August", Both) { Drop = Keys.CivicHolidayCA },
        new("CA-NB CA-NL CA-NS CA-PE", "Thanksgiving", Both) { Drop = Keys.Thanksgiving },
        new("CA-AB CA-NB CA-NS CA-PE", "Boxing Day", Both) { Drop = Keys.BoxingDay },
        new("CA", "A weekday for Boxing Day", Python) { Add = y => [.. y.If(12, 27, Tuesday), .. y.If(12, 28, Monday, Tuesday)] },
        new("CA-NL", "Saint Patrick's Day", Both) { Drop = Keys.StPatricksDay },
        new("CA-NL", "Saint George's Day", Both) { Drop = Keys.StGeorgesDayCA },
        new("CA-NL", "Orangemen's Day", Both) { Drop = Keys.OrangemensDayCA },
        new("CA-NL CA-YT", "24 June", Both) { Drop = Keys.NationalHolidayCA },
        new("CA-NU", "Nunavut Day", Both) { From = 2020, Add = y => [y.Day(7, 9)] },
        new("CA-YT", "National Indigenous Peoples Day", Both) { From = 2017, Add = y => [y.Day(6, 21)] },

        new("CH-AG", "Labour Day and the Assumption", Both) { Add = y => [y.Day(5, 1), y.Day(8, 15)] },
        // For AR and UR, date-holidays has this exception too, but applies Christmas Day's weekdays to the 26th.
        new("CH-AI CH-AR CH-UR", "Saint Stephen's Day, unless Christmas Day is a Monday or a Friday", Both)
        {
            Drop = Keys.SaintStephensDay, Add = y => y.If(12, 26, Sunday, Monday, Wednesday, Thursday, Friday),
        },
        new("CH-AR CH-FR", "Labour Day", Both) { Drop = Keys.LabourDay },
        new("CH-GE", "The Restoration of the Republic", Both) { Add = y => [y.Day(12, 31)] },
        new("CH-GL", "The Näfels procession, which avoids Holy Week", Both)
        {
            From = 1835, Add = y => [y.First(Thursday, 4, 1) is var day && day == y.Easter(-3) ? day.AddDays(7) : day],
        },
        new("CH-GR CH-LU", "Epiphany", Both) { Drop = Keys.Epiphany },
        new("CH-GR", "Saint Joseph's Day", Both) { Drop = Keys.StJoseph },
        new("CH-GR CH-SO", "The Immaculate Conception", Both) { Drop = Keys.ImmaculateConception },
        new("CH-JU", "The day of the plebiscite", Both) { Add = y => [y.Day(6, 23)] },
        new("CH-LU", "Berchtold's Day", Both) { Add = y => [y.Day(1, 2)] },
        new("CH-NE", "2 January, on a Monday only", Both) { Drop = Keys.Berchtold, Add = y => y.If(1, 2, Monday) },
        new("CH-NE", "26 December, on a Monday only", Both) { Drop = Keys.SaintStephensDay, Add = y => y.If(12, 26, Monday) },
        new("CH-NE", "Whit Monday", Both) { Drop = Keys.PentecostMonday },
        new("CH-OW", "The feast of Brother Klaus", Both) { Add = y => [y.Day(9, 25)] },
        new("CH-TI", "Saints Peter and Paul", Both) { Add = y => [y.Day(6, 29)] },
        new("CH-VD", "The Monday of the Federal Fast", Both) { Add = y => [y.First(Monday, 9, 16)] },

        new("FI", "Midsummer Eve", Both) { From = 1955, Add = y => [y.First(Friday, 6, 19)] },
        new("FI", "Christmas Eve", Both) { Add = y => [y.Day(12, 24)] },
        new("FR-PF", "The Arrival of the Gospel", Both) { From = 1978, Add = y => [y.Day(3, 5)] },
        new("FR-PF", "Matari'i, in place of Autonomy Day", Both) { From = 2026, Drop = Keys.AutonomyDayFR, Add = y => [y.Day(11, 20)] },
        new("FR-WF", "Saints Peter and Paul", Both) { From = 1962, Add = y => [y.Day(6, 29)] },
        new("GR", "Labour Day, moved out of Holy Week", Both) { From = 2024, To = 2024, Drop = Keys.LabourDay, Add = y => [y.Day(5, 7)] },
        new("HR", "Easter Sunday", Both) { From = 2009, Add = y => [y.Easter(0)] },
        new("HU NL SI", "Easter Sunday and Whit Sunday", Both) { Add = y => [y.Easter(0), y.Easter(49)] },
        new("IT", "The feast of Saint Francis", Both) { From = 2026, Add = y => [y.Day(10, 4)] },
        new("JP", "A single day between two holidays", Both)
        {
            From = 1986,
            Add = y => y.Listed.Select(day => day.HolidayDate.AddDays(1))
                .Where(between => between.DayOfWeek != Sunday && y.Listed.Any(day => day.HolidayDate == between.AddDays(1)))
                .Select(DateOnly.FromDateTime),
        },
        new("NZ*", "Matariki", Both) { From = 2035, To = 2035, Add = y => [y.Day(6, 29)] },

        new("ME RS", "A day for a Sunday at the New Year or Labour Day", Both)
        {
            From = 2007, Add = y => [.. y.ForSunday(1, 1, 2), .. y.ForSunday(5, 1, 2)],
        },
        new("ME", "A day for a Sunday at Independence Day or Statehood Day", Both)
        {
            From = 2007, Add = y => [.. y.ForSunday(5, 21, 2), .. y.ForSunday(7, 13, 2)],
        },
        new("ME", "A day for Njegoš Day on a Sunday", Python) { From = 2022, Add = y => y.ForSunday(11, 13) },
        new("RS", "A day for a Sunday at Statehood Day or Armistice Day", Both)
        {
            From = 2012, Add = y => [.. y.ForSunday(2, 15, 2), .. y.ForSunday(11, 11)],
        },

        new("SK", "Constitution Day", Both) { From = 2024, Drop = Keys.SlovakConstitutionDay },
        new("SK", "Freedom and Democracy Day", Both) { From = 2025, Drop = Keys.FreedomAndDemocracyDayCS },
        new("SK", "Victory Day", Both) { From = 2026, To = 2026, Drop = Keys.VictoryInEuropeDay },
        new("SK", "Our Lady of Sorrows", Both) { From = 2026, To = 2026, Drop = Keys.LadySevenSorrowsSK },

        new("US-NYSE", "New Year's Day, with no Friday for a Saturday", Python)
        {
            Drop = Keys.NewYear, Add = y => [y.Day(1, 1), .. y.ForSunday(1, 1)],
        },
        new("US-NYSE", "The attacks of 11 September", Python)
        {
            From = 2001, To = 2001, Add = y => [y.Day(9, 11), y.Day(9, 12), y.Day(9, 13), y.Day(9, 14)],
        },
        new("US-NYSE", "Mourning for President Reagan", Python) { From = 2004, To = 2004, Add = y => [y.Day(6, 11)] },
        new("US-NYSE", "Mourning for President Ford", Python) { From = 2007, To = 2007, Add = y => [y.Day(1, 2)] },
        new("US-NYSE", "Hurricane Sandy", Python) { From = 2012, To = 2012, Add = y => [y.Day(10, 29), y.Day(10, 30)] },
        new("US-NYSE", "Mourning for President Bush", Python) { From = 2018, To = 2018, Add = y => [y.Day(12, 5)] },
        new("US-NYSE", "Mourning for President Carter", Python) { From = 2025, To = 2025, Add = y => [y.Day(1, 9)] },
    ];
}
