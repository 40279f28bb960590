namespace VirtualClock.Schedules;

/// <summary>Dates and ranges that are written out, for every year or for one.</summary>
internal sealed record ListedDates(ValueList<DateSpan> Spans) : DateRule
{
    private Derived<ListedDays> _days;

    internal override string DateWords => Spans.Count == 0
        ? "on no date"
        : English.List(Spans.Select((span, index) =>
            (span.First != span.Last ? "from " : index == 0 || Spans[index - 1].First != Spans[index - 1].Last ? "on " : "") + span.Words));

    private protected override IEnumerable<(string Key, string Text)> DateKeys =>
        [("dates", Spans.Count == 0 ? DatesText.None : string.Join(", ", Spans))];

    internal override DaySet Days(Zone zone) => _days.Get(this, static rule => new ListedDays(rule.Spans));
}
