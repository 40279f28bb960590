namespace VirtualClock.Schedules;

/// <summary>A value that a <see cref="StepMap{T}"/> can search by.</summary>
internal interface IHasHeight
{
    long Height { get; }
}

/// <summary>
/// A value for every instant, constant between breakpoints. It finds the next instant above or below a height in logarithmic time,
/// because each node of its tree (a treap) knows the lowest and highest value under it.
/// </summary>
internal sealed class StepMap<T>
    where T : struct, IHasHeight
{
    // Node 0 stands for "no node", with extremes that match no search.
    private Node[] _nodes = [new() { Low = long.MaxValue, High = long.MinValue }, default];
    private int _count = 1;
    private int _root;

    public StepMap(T everywhere) => _root = Create(long.MinValue, everywhere);

    public T this[long time] => _nodes[Floor(time)].Value;

    /// <summary>The first instant from <paramref name="time"/> on with at least this height, or <see cref="Tick.Never"/>.</summary>
    public long FirstAtLeast(long time, long height) => this[time].Height >= height ? time : FirstAfter(_root, time, height, true);

    /// <summary>The first instant from <paramref name="time"/> on with less than this height, or <see cref="Tick.Never"/>.</summary>
    public long FirstBelow(long time, long height) => this[time].Height < height ? time : FirstAfter(_root, time, height, false);

    /// <summary>The greatest height in [from, to), which must not be empty.</summary>
    public long Highest(long from, long to) => Math.Max(this[from].Height, HighestBetween(_root, from, to));

    /// <summary>Changes the values in [from, to) that are higher than <paramref name="above"/>.</summary>
    public void Update<TArgument>(long from, long to, long above, TArgument argument, Func<T, TArgument, T> change)
    {
        if (from >= to)
            return;
        Break(from);
        Break(to);
        Visit(_root);

        void Visit(int index)
        {
            ref var node = ref _nodes[index];
            if (node.High <= above)
                return;
            if (node.Start > from)
                Visit(node.Left);
            if (node.Start >= from && node.Start < to && node.Value.Height > above)
                node.Value = change(node.Value, argument);
            if (node.Start < to)
                Visit(node.Right);
            Summarize(ref node);
        }
    }

    // A hash of the node's number keeps the tree balanced whatever the order of instants, and keeps runs reproducible.
    private static uint Weight(int index)
    {
        var hash = (uint)index * 0x9E37_79B9;
        hash = (hash ^ hash >> 16) * 0x85EB_CA6B;
        return (hash ^ hash >> 13) * 0xC2B2_AE35;
    }

    private int Floor(long time)
    {
        var found = 0;
        for (var index = _root; index != 0;)
        {
            ref var node = ref _nodes[index];
            (found, index) = node.Start <= time ? (index, node.Right) : (found, node.Left);
        }
        return found;
    }

    private long FirstAfter(int index, long time, long height, bool atLeast)
    {
        while (atLeast ? _nodes[index].High >= height : _nodes[index].Low < height)
        {
            ref var node = ref _nodes[index];
            if (node.Start > time)
            {
                if (FirstAfter(node.Left, time, height, atLeast) is var earlier and not Tick.Never)
                    return earlier;
                if (node.Value.Height >= height == atLeast)
                    return node.Start;
            }
            index = node.Right;
        }
        return Tick.Never;
    }

    // Below a node that is in range, one of the two bounds can no longer fail, so it is opened up.
    private long HighestBetween(int index, long from, long to)
    {
        ref var node = ref _nodes[index];
        return index == 0 || (from, to) is (long.MinValue, long.MaxValue) ? node.High
            : node.Start < from ? HighestBetween(node.Right, from, to)
            : node.Start >= to ? HighestBetween(node.Left, from, to)
            : Math.Max(
                node.Value.Height,
                Math.Max(HighestBetween(node.Left, from, long.MaxValue), HighestBetween(node.Right, long.MinValue, to)));
    }

    private void Break(long time)
    {
        var before = _nodes[Floor(time)];
        if (before.Start != time)
            _root = Insert(_root, Create(time, before.Value));
    }

    private int Create(long start, T value)
    {
        if (_count == _nodes.Length)
            Array.Resize(ref _nodes, _count * 2);
        _nodes[_count] = new Node { Start = start, Value = value, Low = value.Height, High = value.Height };
        return _count++;
    }

    private int Insert(int index, int added)
    {
        if (index == 0)
            return added;
        ref var node = ref _nodes[index];
        var left = _nodes[added].Start < node.Start;
        ref var link = ref left ? ref node.Left : ref node.Right;
        var top = link = Insert(link, added);
        if (top != added || Weight(top) <= Weight(index))
        {
            (node.Low, node.High) = (Math.Min(node.Low, _nodes[top].Low), Math.Max(node.High, _nodes[top].High));
            return index;
        }
        ref var inner = ref left ? ref _nodes[top].Right : ref _nodes[top].Left;
        (link, inner) = (inner, index);
        Summarize(ref node);
        Summarize(ref _nodes[top]);
        return top;
    }

    private void Summarize(ref Node node)
    {
        node.Low = Math.Min(node.Value.Height, Math.Min(_nodes[node.Left].Low, _nodes[node.Right].Low));
        node.High = Math.Max(node.Value.Height, Math.Max(_nodes[node.Left].High, _nodes[node.Right].High));
    }

    private struct Node
    {
        public long Start;
        public long Low;
        public long High;
        public int Left;
        public int Right;
        public T Value;
    }
}
