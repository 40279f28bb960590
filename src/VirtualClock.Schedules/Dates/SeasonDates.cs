namespace VirtualClock.Schedules;

/// <summary>The local dates of a season. The four seasons share no date and leave none out.</summary>
internal sealed record SeasonDates(Season Season, Hemisphere Hemisphere) : DateRule
{
    internal override string DateWords => $"in the {Word(Hemisphere)} {Word(Season)}";

    private protected override IEnumerable<(string Key, string Text)> DateKeys =>
        Hemisphere == Hemisphere.Northern ? [("season", Word(Season))] : [("season", Word(Season)), ("hemisphere", Word(Hemisphere))];

    internal override DaySet Days(Zone zone) => new SeasonDays(zone, ((int)Season + 2 * (int)Hemisphere) % 4 * 3 + 3);

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();

    // The rest of its first month, two whole months, and the start of a fourth.
    private sealed class SeasonDays : DaySet
    {
        private readonly Zone _zone;
        private readonly int _firstMonth;

        public SeasonDays(Zone zone, int firstMonth) =>
            (_zone, _firstMonth, Months) = (zone, firstMonth, 1u << firstMonth | 0b1110u << (firstMonth % 12));

        public override uint Mask(in CalendarMonth month)
        {
            if (month.Number % 3 != 0)
                return month.AllDays;
            var fromStart = DateRange.Mask(month, SeasonStarts.LocalDay(month, _zone), Tick.Days);
            return month.Number == _firstMonth ? fromStart : month.AllDays & ~fromStart;
        }
    }
}
