using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace VirtualClock.Cli;

/// <summary>Writes numbers as a JSON array in which <c>[distance, length]</c> stands for more of what came that far before.</summary>
internal static class Repeats
{
    // Enough for the seconds of a minute, the minutes of an hour, and the days of some weeks.
    private const int LongestPeriod = 64;
    private const int ShortestCopy = 4;

    public static string Fold(List<int> numbers)
    {
        var all = CollectionsMarshal.AsSpan(numbers);
        var text = new StringBuilder("[");
        for (var done = 0; done < all.Length;)
        {
            var (distance, length) = (0, 0);
            for (var period = 1; period <= Math.Min(done, LongestPeriod) && done + length < all.Length; period++)
            {
                if (all[done..].CommonPrefixLength(all[(done - period)..]) is var same && same > length)
                    (distance, length) = (period, same);
            }
            text.Append(done > 0 ? "," : "");
            _ = length < ShortestCopy ? text.Append(all[done]) : text.Append(CultureInfo.InvariantCulture, $"[{distance},{length}]");
            done += length < ShortestCopy ? 1 : length;
        }
        return text.Append(']').ToString();
    }
}
