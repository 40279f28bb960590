namespace VirtualClock.Schedules;

/// <summary>When in a day an action happens: a <see cref="DailyAction{T}"/> without its name, payload and dates.</summary>
internal sealed record ActionTimes(TimeOnly? Time, SunEvent? Event, TimeSpan Offset, TimeSpan? RepeatEvery, int Repeats)
{
    public string Words => (Event?.Words(Offset) ?? $"at {TimeText.Clock(Time!.Value)}") + (RepeatEvery is not { } every ? ""
        : Repeats == 0 ? $", then every {TimeText.Span(every)} until midnight"
        : $", then {English.Count(Repeats, "more time")} {TimeText.Span(every)} apart");

    /// <summary>Its times for a local day number, or null if its event does not happen then.</summary>
    public ActionSeries? On(int day, Place place, Zone zone)
    {
        var midnight = day * Tick.Day;
        var first = Event is null ? zone.ToUtc(midnight + Time!.Value.Ticks) : Event.On(day, place, zone) + Offset.Ticks;
        if (first is < 0 or >= Tick.End)
            return null;
        if (RepeatEvery is not { } every)
            return new ActionSeries(first, 1, first);
        // An offset or a late sunset can put the first time on a neighbouring date. Its repeats cross no midnight either.
        var end = Math.Min(zone.ToUtc(zone.ToLocal(first) < midnight ? midnight : midnight + Tick.Day), Tick.End);
        var fitting = Math.Max(end - 1 - first, 0) / every.Ticks;
        return new ActionSeries(first, every.Ticks, first + (Repeats == 0 ? fitting : Math.Min(fitting, Repeats)) * every.Ticks);
    }
}

/// <summary>The instants of one action on one date, from the first to the last, a step apart.</summary>
internal readonly record struct ActionSeries(long First, long Step, long Last)
{
    /// <summary>The first at or after an instant, or <see cref="Tick.Never"/>.</summary>
    public long Next(long from) => from <= First ? First : from > Last ? Tick.Never : Last - (Last - from) / Step * Step;
}
