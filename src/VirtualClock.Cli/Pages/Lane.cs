using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>One entry's marks on a page, and the choice of which days show them singly and which as counts.</summary>
internal sealed class Lane
{
    // Every five minutes is still worth seeing singly, and so is anything that is soon over.
    private const int MostInDay = 300;
    private const int FewInAll = 5000;

    private readonly Happening.Source _source;
    private readonly List<Tally> _days;

    /// <param name="entry">The entry.</param>
    /// <param name="source">Its marks.</param>
    /// <param name="edges">The start of the window, the midnights in it, and its end.</param>
    public Lane(VirtualDate entry, Happening.Source source, long[] edges)
    {
        (Entry, _source, _days) = (entry, source, [.. Tally.Of(source, edges)]);
        Total = _days.Sum(day => day.Total);
    }

    public VirtualDate Entry { get; }

    public long Total { get; }

    /// <summary>The most detailed data that fits. A count for each day is the least there is, and is given even if it does not.</summary>
    public LaneData Fit(PageWindow window, long mostItems, long mostBytes)
    {
        for (var most = Total <= FewInAll ? FewInAll : MostInDay; ; most = (int)Math.Min(most, Busiest(most)) / 2)
        {
            foreach (var byHour in _days.Exists(day => day.Total > most) ? [true, false] : (bool[])[false])
            {
                if (most == 0 && !byHour)
                    return Encode(window, most, byHour, long.MaxValue)!;
                var items = _days.Sum(day => day.Total <= most ? day.Total : byHour ? Math.Min(day.Total, 24) : 1);
                if (items <= mostItems && Encode(window, most, byHour, mostBytes) is { } data)
                    return data;
            }
        }
    }

    private long Busiest(int most) => _days.Select(day => day.Total).Where(total => total <= most).DefaultIfEmpty().Max();

    private LaneData? Encode(PageWindow window, int mostInDay, bool byHour, long mostBytes)
    {
        var data = new LaneData(Entry, window);
        for (var first = 0; first < _days.Count && data.Bytes <= mostBytes;)
        {
            var day = _days[first++];
            if (day.Total > mostInDay)
            {
                foreach (var tally in byHour ? Tally.Of(_source, window.Hours(day.Start, day.End)) : [day])
                    data.Add(tally);
                continue;
            }

            // One search serves all the sparse days in a row.
            while (first < _days.Count && _days[first].Total <= mostInDay)
                first++;
            foreach (var each in _source(day.Start, _days[first - 1].End).TakeWhile(_ => data.Bytes <= mostBytes))
                data.Add(each);
        }
        return data.Bytes <= mostBytes ? data : null;
    }
}
