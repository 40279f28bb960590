namespace VirtualClock.Schedules;

/// <summary>A value that a <see cref="StepMap{T}"/> can search by.</summary>
internal interface IHasHeight
{
    long Height { get; }
}

/// <summary>
/// A value for every instant, constant between breakpoints. It finds the next instant above or below a height in logarithmic time,
/// because each branch of its tree knows the lowest and highest value under it. The tree is a B-tree: planning visits every day once
/// for each entry, and in a binary tree most of that is waiting for memory.
/// </summary>
internal sealed class StepMap<T>(T everywhere)
    where T : struct, IHasHeight
{
    private const int Width = 32;

    // An update adds at most two items to a node: one where it starts, and one where it ends.
    private const int Capacity = Width + 2;

    private Node _root = new Leaf([new(long.MinValue, everywhere)], 1);

    public T this[long time] => _root.At(time);

    /// <summary>The first instant in [from, to) with at least this height, or <see cref="Tick.Never"/>.</summary>
    public long FirstAtLeast(long from, long to, long height) => _root.First(from, to, height, atLeast: true);

    /// <summary>The first instant from <paramref name="time"/> on with less than this height, or <see cref="Tick.Never"/>.</summary>
    public long FirstBelow(long time, long height) => _root.First(time, Tick.Never, height, atLeast: false);

    /// <summary>The greatest height in [from, to), which must not be empty.</summary>
    public long Highest(long from, long to) => _root.Highest(from, to);

    /// <summary>Changes the values in [from, to) that are higher than <paramref name="above"/>.</summary>
    public void Update(long from, long to, long above, T argument, Func<T, T, T> change)
    {
        if (from >= to)
            return;
        _root.Update(new Change(from, to, above, argument, change), long.MaxValue);
        if (_root.Split() is { } second)
            _root = new Fork([_root.Summary(), second.Summary()], 2);
    }

    private readonly record struct Change(long From, long To, long Above, T Argument, Func<T, T, T> Apply);

    private readonly record struct Branch(Node Node, long Low, long High);

    private record struct Part<TValue>(long Start, TValue Value);

    private abstract class Node
    {
        public abstract T At(long time);

        public abstract long First(long from, long to, long height, bool atLeast);

        public abstract long Highest(long from, long to);

        /// <summary>Applies a change to a node that ends at an instant, and says whether its summary may be out of date.</summary>
        public abstract bool Update(in Change change, long end);

        /// <summary>Gives away the second half, if the node is too full.</summary>
        public abstract Node? Split();

        public abstract Part<Branch> Summary();
    }

    private abstract class Node<TValue>(Part<TValue>[] items, int count) : Node
    {
        private Part<TValue>[] _items = items;
        private int _count = count;

        protected Span<Part<TValue>> Items => _items.AsSpan(0, _count);

        /// <summary>The index of the item that holds an instant, or 0 if the instant comes before all.</summary>
        protected int Floor(long time)
        {
            var (items, index) = (_items, 0);
            for (var left = _count; left > 1; left -= left / 2)
                index += items[index + left / 2].Start <= time ? left / 2 : 0;
            return index;
        }

        protected void Insert(int index, Part<TValue> item)
        {
            if (_count == _items.Length)
                Array.Resize(ref _items, Math.Min(_count * 4, Capacity));
            Array.Copy(_items, index, _items, index + 1, _count++ - index);
            _items[index] = item;
        }

        protected (Part<TValue>[] Items, int Count)? TakeHalf()
        {
            if (_count <= Width)
                return null;
            var (half, count) = (new Part<TValue>[Capacity], _count / 2);
            Array.Copy(_items, _count -= count, half, 0, count);
            return (half, count);
        }
    }

    private sealed class Leaf(Part<T>[] steps, int count) : Node<T>(steps, count)
    {
        public override T At(long time) => Items[Floor(time)].Value;

        public override long First(long from, long to, long height, bool atLeast)
        {
            foreach (ref var step in Items[Floor(from)..])
            {
                if (step.Start >= to)
                    break;
                if (step.Value.Height >= height == atLeast)
                    return Math.Max(step.Start, from);
            }
            return Tick.Never;
        }

        public override long Highest(long from, long to)
        {
            var high = long.MinValue;
            foreach (ref var step in Items[Floor(from)..(Floor(to - 1) + 1)])
                high = Math.Max(high, step.Value.Height);
            return high;
        }

        public override bool Update(in Change change, long end)
        {
            for (var i = Floor(change.From); i < Items.Length && Items[i].Start < change.To; i++)
            {
                var value = Items[i].Value;
                if (value.Height <= change.Above)
                    continue;
                if (Items[i].Start < change.From)
                    Insert(++i, new(change.From, value));
                if ((i + 1 < Items.Length ? Items[i + 1].Start : end) > change.To)
                    Insert(i + 1, new(change.To, value));
                Items[i].Value = change.Apply(value, change.Argument);
            }
            return true;
        }

        public override Node? Split() => TakeHalf() is var (items, count) ? new Leaf(items, count) : null;

        public override Part<Branch> Summary()
        {
            var (low, high) = (long.MaxValue, long.MinValue);
            foreach (ref var step in Items)
                (low, high) = (Math.Min(low, step.Value.Height), Math.Max(high, step.Value.Height));
            return new(Items[0].Start, new Branch(this, low, high));
        }
    }

    private sealed class Fork(Part<Branch>[] branches, int count) : Node<Branch>(branches, count)
    {
        public override T At(long time) => Items[Floor(time)].Value.Node.At(time);

        public override long First(long from, long to, long height, bool atLeast)
        {
            foreach (ref var item in Items[Floor(from)..])
            {
                if (item.Start >= to)
                    break;
                if ((atLeast ? item.Value.High >= height : item.Value.Low < height)
                    && item.Value.Node.First(from, to, height, atLeast) is var time and not Tick.Never)
                {
                    return time;
                }
            }
            return Tick.Never;
        }

        public override long Highest(long from, long to)
        {
            var (high, first, last) = (long.MinValue, Floor(from), Floor(to - 1));
            for (var i = first; i <= last; i++)
            {
                if (Items[i].Value is var branch && branch.High > high)
                    high = Math.Max(high, i == first || i == last ? branch.Node.Highest(from, to) : branch.High);
            }
            return high;
        }

        public override bool Update(in Change change, long end)
        {
            var isStale = false;
            for (var i = Floor(change.From); i < Items.Length && Items[i].Start < change.To; i++)
            {
                var branch = Items[i].Value;
                if (branch.High <= change.Above)
                    continue;
                var changed = branch.Node.Update(change, i + 1 < Items.Length ? Items[i + 1].Start : end);
                if (branch.Node.Split() is { } second)
                {
                    Items[i] = branch.Node.Summary();
                    Insert(++i, second.Summary());
                    isStale = true;
                }
                else if (changed && branch.Node.Summary().Value is var now && (now.Low, now.High) != (branch.Low, branch.High))
                {
                    (Items[i].Value, isStale) = (now, true);
                }
            }
            return isStale;
        }

        public override Node? Split() => TakeHalf() is var (items, count) ? new Fork(items, count) : null;

        public override Part<Branch> Summary()
        {
            var (low, high) = (long.MaxValue, long.MinValue);
            foreach (ref var item in Items)
                (low, high) = (Math.Min(low, item.Value.Low), Math.Max(high, item.Value.High));
            return new(Items[0].Start, new Branch(this, low, high));
        }
    }
}
