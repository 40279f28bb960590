namespace VirtualClock.Schedules;

/// <summary>Finds which old entry became which new one. Each pass pairs some of those that are left, the surest first.</summary>
internal sealed class Pairing
{
    // Entries with one sample of times nearly always have the same times, so a few tries are enough.
    private const int MostTries = 8;

    private readonly List<FiledEntry> _old;
    private readonly List<FiledEntry> _new;
    private readonly DateTimeOffset _from;
    private readonly DateTimeOffset? _to;
    private readonly Dictionary<FiledEntry, long> _samples = [];

    // A change to many jobs, such as a new zone, mostly has few timings.
    private readonly Dictionary<(VirtualDate, VirtualDate), TimeDifference> _differences = [];

    public Pairing(List<FiledEntry> old, List<FiledEntry> next, DateTimeOffset from, DateTimeOffset? to)
    {
        (_old, _new, _from, _to) = ([.. old], [.. next], from, to);
        var (oldFiles, newFiles) = (old.ToLookup(each => each.File), next.ToLookup(each => each.File));
        Pair(each => (each.File, each.Entry.Id, each.Timing));
        Pair(each => (each.File, each.Name, each.Timing));
        Pair(each => (each.File, each.Name), Need.OneOfEach);
        Pair(each => (each.File, each.Name, Sample(each)), Need.SameTimes);
        DropRegrouped();
        Pair(each => (each.File, each.Entry.Id));
        Pair(each => (each.File, each.Name));
        Pair(each => (each.Name, each.Timing));
        Pair(each => (each.Name, Sample(each)), Need.SameTimes);
        Pair(each => (each.File, each.Timing));
        Pair(each => (each.File, Sample(each)), Need.SameTimes);
        Pair(each => each.Name, Need.OneOfEach);

        // Many jobs run at midnight, so other files count only if one has gone and the other is new.
        Pair(Sample, Need.SameTimes, each => !oldFiles.Contains(each.File) || !newFiles.Contains(each.File));
        Pair(each => each.File, Need.OneOfEach, each => oldFiles[each.File].Count() == 1 && newFiles[each.File].Count() == 1);
        Changes.AddRange(_old.Select(each => new EntryChange(each, null, Compare([each], []))));
        Changes.AddRange(_new.Select(each => new EntryChange(null, each, Compare([], [each]))));
    }

    private enum Need
    {
        Nothing,

        /// <summary>Each side has only one entry with the key.</summary>
        OneOfEach,

        SameTimes,
    }

    public List<EntryChange> Changes { get; } = [];

    public int Unchanged { get; private set; }

    private TimeDifference Compare(IEnumerable<FiledEntry> old, IEnumerable<FiledEntry> next) =>
        TimeComparer.Compare(old.Select(each => each.Entry), next.Select(each => each.Entry), _from, _to);

    private TimeDifference Compare(FiledEntry old, FiledEntry next) => _differences.TryGetValue((old.Timing, next.Timing), out var known)
        ? known
        : _differences[(old.Timing, next.Timing)] = Compare([old], [next]);

    private void Pair<TKey>(Func<FiledEntry, TKey> key, Need need = Need.Nothing, Func<FiledEntry, bool>? takes = null)
        where TKey : notnull
    {
        if (_old.Count == 0 || _new.Count == 0)
            return;
        var (candidates, paired) = (_old.Where(takes ?? (_ => true)).ToLookup(key), new HashSet<FiledEntry>());
        foreach (var same in _new.Where(takes ?? (_ => true)).GroupBy(key))
        {
            var free = new LinkedList<FiledEntry>(candidates[same.Key]);
            if (need == Need.OneOfEach && (free.Count != 1 || same.Count() != 1))
                continue;
            foreach (var next in same)
            {
                var tries = free.Take(MostTries).Select(old => (Old: old, Times: Compare(old, next)));
                var (found, times) = tries.FirstOrDefault(each => need != Need.SameTimes || IsSame(each.Old, next, each.Times));
                if (found is null)
                    continue;
                Add(found, next, times);
                free.Remove(found);
                paired.UnionWith([found, next]);
            }
        }
        _old.RemoveAll(paired.Contains);
        _new.RemoveAll(paired.Contains);
    }

    // Two entries that have no runs left need not be the same.
    private bool IsSame(FiledEntry old, FiledEntry next, TimeDifference times) =>
        times.IsNone && (old.Name == next.Name || old.Timing == next.Timing || Sample(old) != 0);

    private void Add(FiledEntry old, FiledEntry next, TimeDifference times)
    {
        if (times.IsNone && (old.File, old.Name, old.Entry.Duration) == (next.File, next.Name, next.Entry.Duration))
            Unchanged++;
        else
            Changes.Add(new EntryChange(old, next, times));
    }

    // One job may be written as several entries of one name, as in a workflow or a crontab, and be split or joined.
    private void DropRegrouped()
    {
        var (candidates, dropped) = (_old.ToLookup(Key), new HashSet<FiledEntry>());
        foreach (var same in _new.GroupBy(Key).Where(same => candidates.Contains(same.Key) && Compare(candidates[same.Key], same).IsNone))
        {
            Unchanged += same.Count();
            dropped.UnionWith([.. candidates[same.Key], .. same]);
        }
        _old.RemoveAll(dropped.Contains);
        _new.RemoveAll(dropped.Contains);

        static (string, string, TimeSpan) Key(FiledEntry each) => (each.File, each.Name, each.Entry.Duration);
    }

    // A hash of the first runs, and of those after some odd spans. It is 0 for an entry without runs.
    private long Sample(FiledEntry each)
    {
        if (_samples.TryGetValue(each, out var hash))
            return hash;
        var end = (_to ?? TimeDifference.After(_from, Tick.WeekdayYears)).UtcTicks;
        for (var (time, wait) = (_from.UtcTicks, 1L); time < end && (time = each.Entry.Compiled.First(time, end)) < end; time += wait)
            (hash, wait) = (hash * 31 + time, wait < Tick.Minute ? wait * 1000 : wait * 5);
        return _samples[each] = hash;
    }
}
