using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>One expression in one zone, as each library holds it.</summary>
public sealed class CronCase(string expression, string quartzExpression, string zone)
{
    public ISchedule Ours { get; } = Cron.Parse(expression, zone: zone);

    public TimeZoneInfo Zone { get; } = Find(zone);

    public Cronos.CronExpression Cronos { get; } = global::Cronos.CronExpression.Parse(expression);

    public Quartz.CronExpression Quartz { get; } = new(quartzExpression, Find(zone));

    public NCrontab.CrontabSchedule NCrontab { get; } = global::NCrontab.CrontabSchedule.Parse(expression);

    public static CronCase EveryFiveMinutes(string zone) => new("*/5 * * * *", "0 */5 * * * ?", zone);

    public static CronCase Weekdays(string zone) => new("30 9 * * 1-5", "0 30 9 ? * 2-6", zone);

    public static CronCase TwiceAMonth(string zone) => new("0 12 1,15 * *", "0 0 12 1,15 * ?", zone);

    /// <summary>The same instants in every run, within ten years.</summary>
    public static DateTimeOffset[] RandomInstants(int count)
    {
        var (random, start) = (new Random(1), new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
        return [.. Enumerable.Range(0, count).Select(_ => start.AddSeconds(random.Next(10 * 365 * 86_400)))];
    }

    public override string ToString() => $"{expression} {(zone == "UTC" ? zone : "NY")}";

    // The peers have a fast path for this very instance.
    private static TimeZoneInfo Find(string zone) => zone == "UTC" ? TimeZoneInfo.Utc : TimeZoneInfo.FindSystemTimeZoneById(zone);
}
