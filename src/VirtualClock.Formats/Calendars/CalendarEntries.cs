using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>
/// Gathers series and single times into entries. A time joins an entry that has its label and is free then, so that a name needs a
/// number as seldom as possible. Ids are distinct, since a plan needs that.
/// </summary>
internal sealed class CalendarEntries
{
    private readonly List<Group> _groups = [];
    private readonly Dictionary<Label, Group> _firstSeries = [];
    private readonly Dictionary<Label, List<Group>> _singles = [];
    private readonly Dictionary<(Label, long), int> _twins = [];
    private readonly List<(Label Label, CalendarTime Time, Position At, Group? Series)> _times = [];

    /// <summary>Adds a series, and gives the group that its single times should join. Without rules there is none.</summary>
    public Group? AddSeries(Label label, List<ScheduleRule> due, List<ScheduleRule> omit, Position at)
    {
        if (due.Count == 0)
            return null;
        _groups.Add(new Group(label, due, omit, at));
        _firstSeries.TryAdd(label, _groups[^1]);
        return _groups[^1];
    }

    public void AddTime(Label label, CalendarTime time, Position at, Group? series) =>
        _times.Add((label, time.Form == TimeForm.Utc ? CalendarTime.At(time.Ticks, label.Zone) : time, at, series));

    /// <param name="keepsIds">Whether entries may share an id, as those did from which our own export was made.</param>
    public List<(VirtualDate Entry, Position At)> ToEntries(bool keepsIds)
    {
        foreach (var (label, time, at, own) in _times)
        {
            var series = own ?? _firstSeries.GetValueOrDefault(label);
            if (series?.Label != label || !series.TryAdd(time))
                AddSingle(label, time, at);
        }
        var (taken, counts) = (_groups.Select(group => group.Label.Name).ToHashSet(), new Dictionary<string, int>());

        // Series come first in the list, so they get the plain names.
        return [.. _groups.Select(group => (Entry: group.ToEntry(Id(group.Label.Name)), group.At)).OrderBy(each => each.At.Line)];

        string Id(string name)
        {
            if (keepsIds || counts.TryAdd(name, 1))
                return name;
            var id = name;
            while (!taken.Add(id))
                id = $"{name} ({English.Number(++counts[name])})";
            return id;
        }
    }

    // Two events at one instant need two entries, since an entry is due only once then.
    private void AddSingle(Label label, CalendarTime time, Position at)
    {
        var key = (label, time.Instant(label.Zone));
        var twins = _twins[key] = _twins.GetValueOrDefault(key) + 1;
        if (!_singles.TryGetValue(label, out var groups))
            _singles[label] = groups = [];
        if (groups.Count < twins)
        {
            groups.Add(new Group(label, [], [], at));
            _groups.Add(groups[^1]);
        }
        groups[twins - 1].TryAdd(time);
    }

    /// <summary>What all occurrences of an entry share.</summary>
    public sealed record Label(string Name, Zone Zone, TimeSpan Duration, ValueList<string> Flags);

    /// <summary>An entry in the making.</summary>
    public sealed class Group(Label label, List<ScheduleRule> due, List<ScheduleRule> omit, Position at)
    {
        private Dictionary<long, CalendarTime>? _times;
        private Matcher[]? _matchers;

        public Label Label => label;

        public Position At => at;

        /// <summary>Adds a time, unless the entry is already due then or would omit it.</summary>
        public bool TryAdd(CalendarTime time)
        {
            _matchers ??= [.. due.Concat(omit).Select(rule => rule.Compile(label.Zone, null))];
            var instant = Math.Clamp(time.Instant(label.Zone), 0, Tick.End - 1);
            return Judge.Match(_matchers, instant) < 0 && (_times ??= []).TryAdd(instant, time);
        }

        public VirtualDate ToEntry(string id)
        {
            var times = (_times?.Values.Order().ToList() ?? []).ToLookup(time => time.IsDate);
            List<ScheduleRule> rules = [.. due];
            if (times.Contains(true))
                rules.Add(Dates.Parse(string.Join(", ", times[true])));
            if (times.Contains(false))
                rules.Add(new ListedTimes(times[false]));
            var (_, zone, duration, flags) = label;
            return new VirtualDate(id) { ResolvedZone = zone, Due = rules, Omit = omit, Duration = duration, Flags = flags };
        }
    }
}
