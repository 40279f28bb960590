namespace VirtualClock.Schedules;

/// <summary>Binary search that, unlike the framework's, finds the edge of a run of equal keys.</summary>
internal static class Sorted
{
    /// <summary>The number of leading items that pass a test, which must hold for all items up to some point and for none after.</summary>
    public static int CountWhile<T>(ReadOnlySpan<T> items, long time, Func<T, long, bool> test)
    {
        var (low, high) = (0, items.Length);
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = test(items[middle], time) ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
