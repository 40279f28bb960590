using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the timer trigger in the function.json of an Azure function.</summary>
internal static class FunctionReader
{
    public static bool TryRead(MapNode root, Import import)
    {
        if (root.Find("bindings")?.Value is not ListNode bindings)
            return false;
        var timer = bindings.Items.FirstOrDefault(
            binding => string.Equals(import.Text(import.Find(binding, "type")), "timerTrigger", StringComparison.OrdinalIgnoreCase));
        if (import.Find(timer, "schedule") is not { } schedule)
        {
            const string Message = "this Azure function has no timerTrigger with a schedule, so it runs at no time";
            throw timer is null ? import.Errors.Unscheduled(bindings.At, Message) : import.Errors.Fatal(bindings.At, Message);
        }
        if (import.Text(schedule) is not { } text || ReadRule(text, schedule.Value.At, import) is not { } rule)
            return true;
        if (import.If(import.Find(timer, "runOnStartup"), true) is { } startup)
            import.Errors.Warn(startup.At, "skipped the run at startup, which has no time");
        var name = import.Text(import.Find(timer, "name")) ?? "timer";
        var entry = new VirtualDate(name) { Zone = import.AssumeZone(timer!.At), Due = [rule] };
        import.Add(entry, timer.At, import.If(import.Find(root, "disabled"), true));
        return true;
    }

    private static ScheduleRule? ReadRule(string text, Position at, Import import)
    {
        if (text.Contains('%', StringComparison.Ordinal))
            throw import.Errors.Unread(at, $"the schedule '{text}' is an app setting; read that setting's value in the ncrontab dialect");

        // This is the call that Azure makes, so 01:00 is an hour, 7 is a week, and 24:00:00 is 24 days.
        if (TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var every) && every > TimeSpan.Zero)
        {
            if (every.Days > 0 && text.Split(':')[0].All(char.IsAsciiDigit))
                import.Errors.Warn(at, $"Azure reads the first number of '{text}' as days; for 24 hours, write 1.00:00:00");
        }
        else if (text.Contains(':', StringComparison.Ordinal) && SpanText.TryParse(text, out every) && every > TimeSpan.Zero)
        {
            import.Errors.Fault(at, $"Azure refuses the span '{text}'; write {every.ToString("c", CultureInfo.InvariantCulture)}");
        }
        else
        {
            return import.Cron(text, at, CronDialect.NCrontab);
        }
        import.Errors.Warn(at, "Azure counts a span from the function's last run; here it counts from 1970-01-01 UTC");
        return new IntervalRule(every);
    }
}
