namespace VirtualClock.Schedules;

/// <summary>A schedule made of others, so that a failure message can ask each of them why it was silent.</summary>
internal interface ICompositeSchedule : ISchedule
{
    IEnumerable<ISchedule> Parts { get; }
}

/// <summary>The sorted union of schedules.</summary>
internal sealed class MergedSchedule(IReadOnlyList<ISchedule> parts) : ICompositeSchedule
{
    // An open search holds up to 2 KB, so the entries after these search anew for each of their instants.
    private const int MostOpen = 4_000;

    public IEnumerable<ISchedule> Parts => parts;

    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to)
    {
        Schedule.CheckWindow(from, to);
        return parts.Count == 1 ? parts[0].Occurrences(from, to) : Merge(from, to);
    }

    public Occurrence? Next(DateTimeOffset after) => parts.Aggregate(
        (Occurrence?)null,
        (best, part) => part.Next(after) is { } next && (best is null || Occurrence.Compare(next, best.Value) < 0) ? next : best);

    public Occurrence? Previous(DateTimeOffset before) => parts.Aggregate(
        (Occurrence?)null,
        (best, part) => part.Previous(before) is { } last && (best is null || Occurrence.Compare(last, best.Value) >= 0) ? last : best);

    private static IEnumerable<Occurrence> Reopening(CompiledEntry entry, long from, long to)
    {
        for (; from < to && (from = entry.First(from, to)) < to; from++)
        {
            foreach (var occurrence in new Listing(entry, from, from + 1).ToArray())
                yield return occurrence;
        }
    }

    private IEnumerable<Occurrence> Merge(DateTimeOffset from, DateTimeOffset to)
    {
        var sources = new List<IEnumerator<Occurrence>>(parts.Count);
        var heads = new Occurrence[parts.Count];
        var queue = new PriorityQueue<int, int>(
            parts.Count, Comparer<int>.Create((a, b) => Occurrence.Compare(heads[a], heads[b]) is not 0 and var order ? order : a - b));
        try
        {
            foreach (var part in parts)
            {
                var listing = sources.Count >= MostOpen && part is VirtualDate entry
                    ? Reopening(entry.Compiled, from.UtcTicks, to.UtcTicks)
                    : part.Occurrences(from, to);
                sources.Add(listing.GetEnumerator());
                Advance(sources.Count - 1);
            }
            while (queue.TryDequeue(out var index, out _))
            {
                yield return heads[index];
                Advance(index);
            }
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }

        void Advance(int index)
        {
            if (!sources[index].MoveNext())
                return;
            heads[index] = sources[index].Current;
            queue.Enqueue(index, index);
        }
    }
}
