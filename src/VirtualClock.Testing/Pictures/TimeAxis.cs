namespace VirtualClock.Testing;

/// <summary>Where each time stands in a picture. Frames are evenly spaced, but events never overlap and a long gap is folded.</summary>
internal sealed class TimeAxis
{
    public const int Pitch = 40;

    private const int WidestPitch = 72;
    private const int FoldWidth = 3 * Pitch;

    // A pass may show a year of days. A failure shows about as many frames as its text does, so the difference is easy to find.
    private const int Widest = 400 * Pitch;
    private const int WidestWithDifference = 100 * Pitch;
    private const int BeforeDifference = 16 * Pitch;

    private readonly FrameScale _frame;
    private readonly int _pitch = Pitch;
    private readonly SortedList<long, int> _columns = [];

    /// <param name="times">Every time that needs a column, in any order.</param>
    /// <param name="focus">The time of the first difference, which is always in view.</param>
    /// <param name="frame">The unit.</param>
    /// <param name="left">Where the first column stands.</param>
    /// <param name="right">How far there is room anyway. A short axis spreads out towards it.</param>
    public TimeAxis(IEnumerable<long> times, long? focus, FrameScale frame, int left, int right)
    {
        _frame = frame;
        var all = times.Append(focus ?? 0).Distinct().Order().ToList();
        var widest = focus is null ? Widest : WidestWithDifference;
        var (first, whole) = (0, all.Zip(all.Skip(1), (from, to) => (long)Width(from, to)).Sum());
        _pitch = (int)Math.Clamp(Pitch * (right - left) / Math.Max(whole, 1), Pitch, WidestPitch);
        if (focus is { } time && whole > widest)
        {
            first = all.BinarySearch(time);
            for (var width = 0; first > 0 && (width += Width(all[first - 1], all[first])) <= BeforeDifference;)
                first--;
        }
        for (var (i, x) = (first, left); i < all.Count && x - left <= widest; i++)
        {
            _columns.Add(all[i], x);
            x += i + 1 < all.Count ? Width(all[i], all[i + 1]) : 0;
        }
        IsCut = _columns.Count < all.Count;
    }

    public long First => _columns.Keys[0];

    public long Last => _columns.Keys[^1];

    /// <summary>Whether some times are out of view.</summary>
    public bool IsCut { get; }

    public IEnumerable<long> Times => _columns.Keys;

    /// <summary>The gaps that are not to scale: the middle of each, and its length.</summary>
    public IEnumerable<(int X, long Ticks)> Folds =>
        Gaps.Where(gap => IsFolded(gap.From, gap.To)).Select(gap => (this[gap.From] + FoldWidth / 2, gap.To - gap.From));

    /// <summary>The columns, and the frames that begin between them outside the folds, in order.</summary>
    public IEnumerable<Stop> Stops
    {
        get
        {
            yield return new Stop(First, this[First]);
            foreach (var (from, to) in Gaps)
            {
                var next = from - (from % _frame.Ticks + _frame.Ticks) % _frame.Ticks + _frame.Ticks;
                for (var time = next; time < to && !IsFolded(from, to); time += _frame.Ticks)
                    yield return new Stop(time, this[from] + (int)((Int128)(time - from) * Width(from, to) / (to - from)));
                yield return new Stop(to, this[to]);
            }
        }
    }

    private IEnumerable<(long From, long To)> Gaps => _columns.Keys.Zip(_columns.Keys.Skip(1));

    /// <summary>The column of one of the times that it was given. One that is out of view is put at the edge.</summary>
    public int this[long time] => _columns[Math.Clamp(time, First, Last)];

    public bool Shows(long time) => time >= First && time <= Last;

    private bool IsFolded(long from, long to) =>
        ((Int128)to - from) / _frame.Ticks > Math.Min(_frame.LongestGap, Frame.Day.Scale.LongestGap);

    private int Width(long from, long to) =>
        IsFolded(from, to) ? FoldWidth : Math.Max(_pitch, (int)((Int128)(to - from) * _pitch / _frame.Ticks));
}
