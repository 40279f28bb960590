using System.Globalization;
using Quartz;

namespace VirtualClock.Quartz;

/// <summary>
/// The instant from which a trigger's present schedule and calendar hold. What they have before it was never missed. It is kept in the
/// job data, so that the trigger's start time stays, and a backfill still reaches the days before a change.
/// </summary>
internal static class Takeover
{
    public const string Key = "VirtualClock.Since";

    public static DateTimeOffset? In(JobDataMap data) => data.TryGetValue(Key, out var value)
        ? DateTimeOffset.ParseExact($"{value}", "O", CultureInfo.InvariantCulture)
        : null;

    /// <summary>It only moves forward.</summary>
    public static void Advance(JobDataMap data, DateTimeOffset time)
    {
        if (!(In(data) >= time))
            data[Key] = time.ToUniversalTime().ToString("O", CultureInfo.InvariantCulture);
    }
}
