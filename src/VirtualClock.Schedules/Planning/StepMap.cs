namespace VirtualClock.Schedules;

/// <summary>A value that a <see cref="StepMap{T}"/> can search by.</summary>
internal interface IHasHeight
{
    long Height { get; }
}

/// <summary>
/// A value for every instant, constant between breakpoints. It is a B-tree whose branches know the lowest and highest value under them.
/// All work starts at the leaf of its instant, which is mostly the last one used, and climbs only as far as it must; so the cost depends
/// on how far a search goes, and hardly on the size of the map. Not thread-safe, even for reading.
/// </summary>
internal sealed class StepMap<T>(T everywhere)
    where T : struct, IHasHeight
{
    private const int Width = 32;

    // An update adds at most two parts to a leaf: one where it starts, and one where it ends.
    private const int Capacity = Width + 2;

    private Leaf _recent = new([new(long.MinValue, everywhere)], 1, Tick.Never);

    public T this[long time] => LeafAt(time).At(time);

    /// <summary>The first instant in [from, to) with at least this height, or <see cref="Tick.Never"/>.</summary>
    public long FirstAtLeast(long from, long to, long height) => First(from, to, height, atLeast: true);

    /// <summary>The first instant from <paramref name="time"/> on with less than this height, or <see cref="Tick.Never"/>.</summary>
    public long FirstBelow(long time, long height) => First(time, Tick.Never, height, atLeast: false);

    /// <summary>The greatest height in [from, to), which must not be empty.</summary>
    public long Highest(long from, long to)
    {
        Node node = LeafAt(from);
        while (node.End < to)
            node = node.Parent!;
        return node.Highest(from, to);
    }

    /// <summary>Changes the values in [from, to) that are higher than <paramref name="above"/>.</summary>
    public void Update(long from, long to, long above, T argument, Func<T, T, T> change)
    {
        while ((from = FirstAtLeast(from, to, above + 1)) != Tick.Never)
        {
            var leaf = LeafAt(from);
            for (var i = leaf.Floor(from); i < leaf.Parts.Length && leaf.Parts[i].Start < to; i++)
            {
                var value = leaf.Parts[i].Value;
                if (value.Height <= above)
                    continue;
                if (leaf.Parts[i].Start < from)
                    leaf.Insert(++i, new(from, value));
                if ((i + 1 < leaf.Parts.Length ? leaf.Parts[i + 1].Start : leaf.End) > to)
                    leaf.Insert(i + 1, new(to, value));
                leaf.Parts[i].Value = change(value, argument);
            }
            from = leaf.End;
            Mend(leaf);
        }
    }

    private Leaf LeafAt(long time)
    {
        if (time >= _recent.Start && time < _recent.End)
            return _recent;
        Node node = _recent;
        while (node.Parent is { } parent && (time < node.Start || time >= node.End))
            node = parent;
        while (node is Fork fork)
            node = fork.Parts[fork.Floor(time)].Value.Node;
        return _recent = (Leaf)node;
    }

    private long First(long from, long to, long height, bool atLeast)
    {
        while (from < to)
        {
            var leaf = LeafAt(from);
            if (atLeast ? leaf.High >= height : leaf.Low < height)
            {
                foreach (ref var step in leaf.Parts[leaf.Floor(from)..])
                {
                    if (step.Start >= to)
                        return Tick.Never;
                    if (step.Value.Height >= height == atLeast)
                        return Math.Max(step.Start, from);
                }
            }
            from = NextMatchingLeaf(leaf, to, height, atLeast);
        }
        return Tick.Never;
    }

    // Climbs until a later branch has a match, goes down to its first such leaf, and gives the start of that.
    private long NextMatchingLeaf(Node node, long to, long height, bool atLeast)
    {
        for (; node.End < to; node = node.Parent!)
        {
            if (node.Parent!.FirstMatch(node.Parent.Floor(node.Start) + 1, height, atLeast) is not { } match)
                continue;
            while (match.Start < to && match is Fork fork)
                match = fork.FirstMatch(0, height, atLeast)!;
            _recent = match as Leaf ?? _recent;
            return match.Start;
        }
        return Tick.Never;
    }

    // Splits what is too full, and passes new extremes upward for as long as they change anything.
    private static void Mend(Node node)
    {
        while (true)
        {
            var second = node.Split();
            var isChanged = node.Summarize();
            if (second is null && (!isChanged || node.Parent is null))
                return;
            var parent = node.Parent ?? new Fork([node.AsBranch()], 1, Tick.Never);
            var index = parent.Floor(node.Start);
            parent.Parts[index] = node.AsBranch();
            if (second is not null)
            {
                second.Parent = parent;
                parent.Insert(index + 1, second.AsBranch());
            }
            node = parent;
        }
    }

    private readonly record struct Branch(Node Node, long Low, long High);

    private record struct Part<TValue>(long Start, TValue Value);

    /// <summary>Holds the instants in [Start, End).</summary>
    private abstract class Node(long start, long end)
    {
        public long Start => start;

        public long End { get; protected set; } = end;

        public long Low { get; private set; }

        public long High { get; private set; }

        public Fork? Parent { get; set; }

        public Part<Branch> AsBranch() => new(Start, new Branch(this, Low, High));

        /// <summary>Works out <see cref="Low"/> and <see cref="High"/> anew, and says whether they changed.</summary>
        public bool Summarize()
        {
            var old = (Low, High);
            return old != ((Low, High) = Extremes());
        }

        public abstract long Highest(long from, long to);

        /// <summary>Gives away the second half, if the node is too full.</summary>
        public abstract Node? Split();

        protected abstract (long Low, long High) Extremes();
    }

    private abstract class Node<TValue>(Part<TValue>[] parts, int count, long end) : Node(parts[0].Start, end)
    {
        private Part<TValue>[] _parts = parts;
        private int _count = count;

        public Span<Part<TValue>> Parts => _parts.AsSpan(0, _count);

        /// <summary>The index of the part that holds an instant, or 0 if the instant comes before all.</summary>
        public int Floor(long time)
        {
            var (all, index) = (_parts, 0);
            for (var left = _count; left > 1; left -= left >> 1)
                index += (all[index + (left >> 1)].Start <= time ? 1 : 0) * (left >> 1);
            return index;
        }

        public void Insert(int index, Part<TValue> part)
        {
            if (_count == _parts.Length)
                Array.Resize(ref _parts, Math.Min(_count * 4, Capacity));
            Parts[index..].CopyTo(_parts.AsSpan(index + 1));
            (_parts[index], _count) = (part, _count + 1);
        }

        public sealed override Node? Split()
        {
            if (_count <= Width)
                return null;
            var (half, count) = (new Part<TValue>[Capacity], _count / 2);
            Array.Copy(_parts, _count -= count, half, 0, count);
            var second = Create(half, count, End);
            End = second.Start;
            return second;
        }

        protected abstract Node Create(Part<TValue>[] half, int count, long end);
    }

    private sealed class Leaf : Node<T>
    {
        public Leaf(Part<T>[] steps, int count, long end)
            : base(steps, count, end) => Summarize();

        public T At(long time) => Parts[Floor(time)].Value;

        public override long Highest(long from, long to)
        {
            var high = long.MinValue;
            foreach (ref var step in Parts[Floor(from)..(Floor(to - 1) + 1)])
                high = Math.Max(high, step.Value.Height);
            return high;
        }

        protected override Node Create(Part<T>[] half, int count, long end) => new Leaf(half, count, end);

        protected override (long Low, long High) Extremes()
        {
            var (low, high) = (long.MaxValue, long.MinValue);
            foreach (ref var step in Parts)
                (low, high) = (Math.Min(low, step.Value.Height), Math.Max(high, step.Value.Height));
            return (low, high);
        }
    }

    private sealed class Fork : Node<Branch>
    {
        public Fork(Part<Branch>[] branches, int count, long end)
            : base(branches, count, end)
        {
            foreach (var branch in Parts)
                branch.Value.Node.Parent = this;
            Summarize();
        }

        public Node? FirstMatch(int first, long height, bool atLeast)
        {
            foreach (ref var branch in Parts[first..])
            {
                if (atLeast ? branch.Value.High >= height : branch.Value.Low < height)
                    return branch.Value.Node;
            }
            return null;
        }

        public override long Highest(long from, long to)
        {
            var (high, first, last) = (long.MinValue, Floor(from), Floor(to - 1));
            for (var i = first; i <= last; i++)
            {
                if (Parts[i].Value is var branch && branch.High > high)
                    high = Math.Max(high, i == first || i == last ? branch.Node.Highest(from, to) : branch.High);
            }
            return high;
        }

        protected override Node Create(Part<Branch>[] half, int count, long end) => new Fork(half, count, end);

        protected override (long Low, long High) Extremes()
        {
            var (low, high) = (long.MaxValue, long.MinValue);
            foreach (ref var branch in Parts)
                (low, high) = (Math.Min(low, branch.Value.Low), Math.Max(high, branch.Value.High));
            return (low, high);
        }
    }
}
