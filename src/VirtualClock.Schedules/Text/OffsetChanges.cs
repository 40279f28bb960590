using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>A zone's changes of offset, for the pictures that mark them.</summary>
internal static class OffsetChanges
{
    /// <summary>The spans that start with a change in [from, to).</summary>
    public static IEnumerable<ZoneSpan> In(Zone zone, long from, long to)
    {
        for (var span = zone.SpanAt(from); span.Start < to; span = zone.SpanAt(span.End))
        {
            if (span.Start >= from && span.Offset != span.Before)
                yield return span;
            if (span.End >= to)
                break;
        }
    }

    /// <summary><c>on Sun 2026-03-29 clocks go forward from 02:00 +01:00 to 03:00 +02:00</c>.</summary>
    public static string Describe(ZoneSpan span)
    {
        var (before, after) = (Zone.WithOffset(span.Start, span.Before), Zone.WithOffset(span.Start, span.Offset));
        var way = span.Offset > span.Before ? "forward" : "back";
        return string.Create(
            CultureInfo.InvariantCulture, $"on {before:ddd yyyy-MM-dd} clocks go {way} from {before:HH:mm zzz} to {after:HH:mm zzz}");
    }
}
