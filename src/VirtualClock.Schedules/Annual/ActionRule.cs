namespace VirtualClock.Schedules;

/// <summary>The due rule of one annual action: its times on each of its dates.</summary>
internal sealed record ActionRule(ActionTimes Times, AnnualDates Dates, Place Place) : ScheduleRule
{
    // An action is written in code, and has no form in a file.
    internal override bool HasFunction => true;

    internal override bool CanOmit => false;

    internal override IEnumerable<(string Key, string Text)> Keys => [("action", Describe())];

    public override string Describe() => $"{Times.Words}{(Times.RepeatEvery is null ? "" : ",")} {Dates}";

    internal override Matcher Compile(Zone zone, DstPolicy? policy) => new ActionMatcher(zone, Times, Dates.Days(zone), Place);

    private sealed class ActionMatcher(Zone zone, ActionTimes times, DaySet days, Place place) : Matcher(zone)
    {
        // How many dates away an action can happen: a gap can push a fixed time to the next date, and an event and its offset go further.
        private readonly (int Later, int Earlier) _reach = times.Event is null ? (1, 0) : (2, 2);

        public override long RepeatsFrom =>
            times.Event is null ? Math.Max(Zone.RepeatsFrom, Tick.OfYear(days.RepeatsFromYear) + 2 * Tick.Day) : Tick.Never;

        public override long Next(long from, long to, ref Cursor cursor)
        {
            var (best, limit) = (Tick.Never, LastDateFor(to - 1));
            for (var day = Math.Max(DateOf(from) - _reach.Later, 0); day <= limit; day++)
            {
                day = days.Next(day, limit, ref cursor);
                if (day > limit)
                    break;
                if (times.On(day, place, Zone) is not { } series)
                    continue;
                // Each date starts later than the one before, but may start before that one's repeats end.
                best = Math.Min(best, series.Next(from));
                if (best <= series.First)
                    break;
                if (best < to)
                    limit = LastDateFor(best);
            }
            return best;
        }

        private int DateOf(long time) => (int)(Zone.ToLocal(time) / Tick.Day);

        // Clocks that go back over midnight show a date again after the next one has begun, hence the day before.
        private int LastDateFor(long time) =>
            Math.Min(Math.Max(DateOf(time), DateOf(time - Tick.Day) + 1) + _reach.Earlier, Tick.Days - 1);
    }
}
