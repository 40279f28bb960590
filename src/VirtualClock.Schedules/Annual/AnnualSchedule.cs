namespace VirtualClock.Schedules;

/// <summary>
/// Actions with payloads, at fixed or sun-bound times of day, on dates that come round each year. Immutable and thread-safe.
/// For a stream of payloads, write <c>schedule.Observe(clock).Select(schedule.PayloadOf)</c>.
/// </summary>
/// <typeparam name="T">The type of the payloads.</typeparam>
public sealed class AnnualSchedule<T> : ISchedule, ICompositeSchedule
{
    private readonly Zone _zone;
    private readonly ActionRule[] _rules;
    private readonly Dictionary<string, DailyAction<T>> _byId = [];
    private readonly MergedSchedule _merged;

    /// <summary>Creates a schedule.</summary>
    /// <param name="actions">The actions.</param>
    /// <param name="dates">The dates of the actions that have none of their own; every date by default.</param>
    /// <param name="zone">An IANA or Windows name, or an offset; UTC by default.</param>
    /// <param name="place">Where the sun is seen from. It is needed if an action follows a <see cref="SunEvent"/>.</param>
    /// <exception cref="ArgumentException">The zone is unknown, or an action lacks a place or the interval of its repeats.</exception>
    public AnnualSchedule(IEnumerable<DailyAction<T>> actions, AnnualDates? dates = null, string? zone = null, Place? place = null)
    {
        (Actions, _zone) = (ValueList.Of(actions, nameof(actions)), Zone.Find(zone));
        foreach (var action in Actions)
        {
            if (action.Event is not null && place is null)
                throw new ArgumentException($"'{action}' needs a place; pass one, such as new Place(52.52, 13.40)", nameof(place));
            if (action is { Repeats: > 0, RepeatEvery: null })
                throw new ArgumentException($"'{action}' has Repeats but no interval; set RepeatEvery too", nameof(actions));
        }
        dates ??= new AnnualDates();
        _rules = [.. Actions.Select(action => new ActionRule(action.Times, action.Dates ?? dates, place ?? default))];
        Entries = [.. AssignIds().Zip(_rules, (id, rule) => new VirtualDate(id) { ResolvedZone = _zone, Due = [rule] })];
        _merged = new MergedSchedule(Entries);
    }

    /// <summary>The actions, as given.</summary>
    public IReadOnlyList<DailyAction<T>> Actions { get; }

    /// <summary>
    /// One entry per action, to describe, explain or plan. Its id is the action's name; later actions of the same name get
    /// <c>name#2</c>, <c>name#3</c> and so on.
    /// </summary>
    public IReadOnlyList<VirtualDate> Entries { get; }

    IEnumerable<ISchedule> ICompositeSchedule.Parts => Entries;

    /// <summary>The action behind an occurrence of this schedule, or of anything made from its <see cref="Entries"/>.</summary>
    /// <exception cref="ArgumentException">No action has the occurrence's id.</exception>
    public DailyAction<T> ActionOf(Occurrence occurrence) => _byId.GetValueOrDefault(occurrence.Id ?? "")
        ?? throw new ArgumentException($"'{occurrence.Id}' is no action of this schedule; pass one of its occurrences", nameof(occurrence));

    /// <summary>The payload of the action behind an occurrence.</summary>
    /// <exception cref="ArgumentException">No action has the occurrence's id.</exception>
    public T PayloadOf(Occurrence occurrence) => ActionOf(occurrence).Payload;

    /// <summary>Lazily lists the dates of a year on which an action happens, in order.</summary>
    /// <param name="year">1 to 9999.</param>
    /// <param name="within">Bounds that cut the year down further.</param>
    /// <param name="stable">Whether actions at one instant keep the order in which they were given. By default they go by name.</param>
    public IEnumerable<ScheduledDay<T>> Days(int year, DateRange? within = null, bool stable = false)
    {
        var indexes = Enumerable.Range(0, Actions.Count);
        return DateRange.OfYear(year, within) is { } range
            ? Days(range, [.. stable ? indexes : indexes.OrderBy(index => Actions[index].Name, StringComparer.Ordinal)])
            : [];
    }

    /// <inheritdoc/>
    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to) => _merged.Occurrences(from, to);

    /// <inheritdoc/>
    public Occurrence? Next(DateTimeOffset after) => _merged.Next(after);

    /// <inheritdoc/>
    public Occurrence? Previous(DateTimeOffset before) => _merged.Previous(before);

    /// <summary>The schedule in English, one action a line.</summary>
    public override string ToString() => string.Join('\n', Entries.Select(entry => $"{entry.Id}: {entry.Describe()}"));

    private IEnumerable<ScheduledDay<T>> Days(DateRange range, int[] order)
    {
        var (dates, cursors) = (Array.ConvertAll(_rules, rule => rule.Dates.Days(_zone)), new Cursor[_rules.Length]);
        for (var day = range.First.DayNumber; day <= range.Last.DayNumber; day++)
        {
            List<(DailyAction<T>, ActionSeries)> actions = [];
            foreach (var i in order)
            {
                if (dates[i].Probe(day, out _, ref cursors[i]) && _rules[i].Times.On(day, _rules[i].Place, _zone) is { } series)
                    actions.Add((Actions[i], series));
            }
            if (actions.Count > 0)
                yield return new ScheduledDay<T>(DateOnly.FromDayNumber(day), _zone, actions);
        }
    }

    // An occurrence carries only an id, so each action needs its own. A numbered one never takes another action's name.
    private List<string> AssignIds()
    {
        var (ids, numbers) = (new List<string>(), Actions.Select(action => action.Name).Distinct().ToDictionary(name => name, _ => 1));
        foreach (var action in Actions)
        {
            var id = action.Name;
            while (_byId.ContainsKey(id) || (id != action.Name && numbers.ContainsKey(id)))
                id = $"{action.Name}#{++numbers[action.Name]}";
            _byId.Add(id, action);
            ids.Add(id);
        }
        return ids;
    }
}
