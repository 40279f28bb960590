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
            import.Errors.Add(bindings.At, "this Azure function has no timerTrigger with a schedule, so it runs at no time");
            return true;
        }
        if (import.Text(schedule) is not { } text || ReadRule(text, schedule.Value.At, import) is not { } rule)
            return true;
        if (import.Find(timer, "runOnStartup") is { } startup && import.Read(startup, value => value.AsBoolean) == true)
            import.Errors.Warn(startup.At, "skipped the run at startup, which has no time");
        var entry = new VirtualDate(import.Text(import.Find(timer, "name")) ?? "timer") { Zone = import.MachineZone, Due = [rule] };
        if (import.Find(root, "disabled") is { } disabled && import.Read(disabled, value => value.AsBoolean) == true)
            import.AddDisabled(entry, timer!.At, disabled);
        else
            import.Add(entry, timer!.At);
        return true;
    }

    private static ScheduleRule? ReadRule(string text, Position at, Import import)
    {
        if (text.Contains('%', StringComparison.Ordinal))
        {
            import.Errors.Add(at, $"the schedule '{text}' is an app setting; read that setting's value in the ncrontab dialect");
            return null;
        }
        if (!text.Contains(':', StringComparison.Ordinal) || !SpanText.TryParse(text, out var every) || every <= TimeSpan.Zero)
            return import.Cron(text, at, CronDialect.NCrontab);
        import.Errors.Warn(at, "Azure counts a span from the function's last run; here it counts from 1970-01-01 UTC");
        return new IntervalRule(every);
    }
}
