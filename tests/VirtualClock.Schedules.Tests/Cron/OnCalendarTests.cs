using System.Text.Json;
using VirtualClock.Formats;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class OnCalendarTests
{
    private static IEnumerable<TestCaseData> Cases => Repository.Cases("systemd.jsonl");

    [TestCaseSource(nameof(Cases))]
    public void A_timer_elapses_when_systemd_says(JsonElement line)
    {
        var timer = ScheduleFile.Parse($"[Timer]\nOnCalendar={line.GetProperty("on_calendar")}", line.GetProperty("zone").GetString());

        timer.Occurrences(At(line.GetProperty("after").GetString()!).AddTicks(1), DateTimeOffset.MaxValue).Take(8).Select(each => each.At)
            .ShouldBe(line.GetProperty("expected").EnumerateArray().Select(each => At(each.GetString()!)));
    }

    [TestCase("Fri..Mon", "reversed range")]
    [TestCase("Tues", "no weekday")]
    [TestCase("24:00", "out of range")]
    [TestCase("*:*/15", "a step after a value")]
    [TestCase("*:0/90", "steps out of range")]
    [TestCase("0 9 * * *", "no calendar event")]
    [TestCase("daily europe/berlin", "write Europe/Berlin")]
    [TestCase("@daily", "without @")]
    [TestCase("", "no calendar event")]
    public void What_systemd_refuses_is_an_error(string text, string advice) =>
        Should.Throw<FormatException>(() => Cron.Parse(text, CronDialect.Systemd)).Message.ShouldContain(advice);
}
