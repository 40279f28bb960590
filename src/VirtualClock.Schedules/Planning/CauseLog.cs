namespace VirtualClock.Schedules;

/// <summary>The causes of a whole plan, in pages: a list would copy them all each time that it doubles.</summary>
internal sealed class CauseLog
{
    private const int PageSize = 256;

    private readonly List<Cause[]> _pages = [];

    public int Count { get; private set; }

    public IEnumerable<Cause> this[Range range] => Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value)
        .Select(index => _pages[index / PageSize][index % PageSize]);

    public void Add(Cause cause)
    {
        if (Count % PageSize == 0)
            _pages.Add(new Cause[PageSize]);
        _pages[^1][Count++ % PageSize] = cause;
    }
}
