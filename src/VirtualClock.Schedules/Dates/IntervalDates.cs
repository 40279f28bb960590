namespace VirtualClock.Schedules;

/// <summary>A first date, and every so many calendar days after it.</summary>
internal sealed record IntervalDates(int Interval, DateOnly From) : DateRule
{
    internal override string DateWords
    {
        get
        {
            var (count, unit) = Interval % 7 == 0 ? (Interval / 7, English.Weekdays[From.DayNumber % 7]) : (Interval, "day");
            return $"on every {(count == 1 ? "" : $"{English.Ordinal(count)} ")}{unit} from {DateSpan.Name(From)}";
        }
    }

    private protected override IEnumerable<(string Key, string Text)> DateKeys =>
        [("every", Interval % 7 == 0 ? $"{Interval / 7}w" : $"{Interval}d"), ("from", TimeText.Iso(From))];

    internal override DaySet Days(Zone zone) => new IntervalDays(Interval, From);

    private sealed class IntervalDays(int interval, DateOnly from) : DaySet
    {
        public override int RepeatsFromYear => Tick.Cycle / Tick.Day % interval == 0 ? from.Year + 1 : base.RepeatsFromYear;

        public override uint Mask(in CalendarMonth month)
        {
            var mask = 0u;
            for (var index = FirstFrom(month.First) - month.First; index < month.Length; index += interval)
                mask |= 1u << index;
            return mask;
        }

        protected override int NextYear(int year) =>
            year <= 9999 && FirstFrom(CalendarMonth.Of(year, 1).First) is < Tick.Days and var day ? DateOnly.FromDayNumber(day).Year : None;

        private int FirstFrom(int day) => from.DayNumber + (Math.Max(day - from.DayNumber, 0) + interval - 1) / interval * interval;
    }
}
