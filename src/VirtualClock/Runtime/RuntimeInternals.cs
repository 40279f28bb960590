namespace VirtualClock;

/// <summary>Every private member of the runtime that this library uses.</summary>
internal static class RuntimeInternals
{
    /// <summary>
    /// A rule for one offset between two instants, of the kind that the runtime makes from a zone file. The public factory knows
    /// only yearly rules, which cannot express most zones; it is the fallback, and may be off near a change.
    /// </summary>
    public static TimeZoneInfo.AdjustmentRule ZoneRule(DateTime first, DateTime last, TimeSpan saving, TimeSpan fromBase) =>
        Zones.CreateRule?.Invoke(first, last, saving, default, default, fromBase, true) ?? TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(
            first,
            last,
            TimeSpan.Zero,
            TimeZoneInfo.TransitionTime.CreateFixedDateRule(DateTime.MinValue, 1, 1),
            TimeZoneInfo.TransitionTime.CreateFixedDateRule(DateTime.MinValue.AddMilliseconds(1), 1, 1),
            fromBase + saving);

    private static class Zones
    {
        public delegate TimeZoneInfo.AdjustmentRule Factory(
            DateTime first, DateTime last, TimeSpan saving, TimeZoneInfo.TransitionTime start, TimeZoneInfo.TransitionTime end,
            TimeSpan fromBase, bool hasNoTransitions);

        public static readonly Factory? CreateRule =
            (Factory?)Delegate.CreateDelegate(typeof(Factory), typeof(TimeZoneInfo.AdjustmentRule), "CreateAdjustmentRule", false, false);
    }
}
