namespace VirtualClock.Schedules;

/// <summary>The local date of the equinox or solstice in March, June, September or December.</summary>
internal sealed record SeasonStartDates(int Month) : DateRule
{
    internal override string DateWords => $"on the {English.Months[Month - 1]} {Kind}";

    private protected override IEnumerable<(string Key, string Text)> DateKeys => [(Kind, English.Months[Month - 1].ToLowerInvariant())];

    private string Kind => Month % 6 == 0 ? "solstice" : "equinox";

    internal override DaySet Days(Zone zone) => new StartDays(zone) { Months = 1u << Month };

    private sealed class StartDays(Zone zone) : DaySet
    {
        public override uint Mask(in CalendarMonth month) => 1u << (SeasonStarts.LocalDay(month, zone) - month.First);
    }
}
