using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>What the runtime does with <see cref="DateTimeKind.Local"/>, in a zone that need not be the machine's.</summary>
internal static class LocalTime
{
    // The runtime's own mark, in a DateTime's top bits, for a local time in the first pass of a repeated hour.
    private const ulong FirstPass = 3UL << 62;

    public static DateTime FromUtc(DateTime utc, TimeZoneInfo zone)
    {
        var offset = zone.GetUtcOffset(DateTime.SpecifyKind(utc, DateTimeKind.Utc));
        var local = Shifted(utc, offset, DateTimeKind.Local);
        return OffsetOf(local, zone) == offset ? local : Unsafe.BitCast<ulong, DateTime>((ulong)local.Ticks | FirstPass);
    }

    public static DateTime ToUtc(DateTime local, TimeZoneInfo zone) => Shifted(local, -OffsetOf(local, zone), DateTimeKind.Utc);

    public static TimeSpan OffsetOf(DateTime local, TimeZoneInfo zone)
    {
        var reading = DateTime.SpecifyKind(local, DateTimeKind.Unspecified);
        if (!zone.IsAmbiguousTime(reading))
            return zone.GetUtcOffset(reading);
        var offsets = zone.GetAmbiguousTimeOffsets(reading);
        return (Unsafe.BitCast<DateTime, ulong>(local) & FirstPass) == FirstPass ? offsets.Max() : offsets.Min();
    }

    private static DateTime Shifted(DateTime time, TimeSpan offset, DateTimeKind kind) =>
        new(Math.Clamp(time.Ticks + offset.Ticks, 0, DateTime.MaxValue.Ticks), kind);
}
