using System.Text.Json;
using VirtualClock.Formats;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class CaseTests
{
    private static IEnumerable<TestCaseData> Checks => Repository.Cases("check.jsonl");

    private static IEnumerable<TestCaseData> Windows => Repository.Cases("occurrences.jsonl");

    private static IEnumerable<TestCaseData> Crons => Repository.Cases("cron.jsonl");

    [TestCaseSource(nameof(Checks))]
    public void Check_gives_the_expected_verdict(JsonElement line)
    {
        var entry = Entry(line);
        foreach (var (time, expected) in line.GetProperty("expected").EnumerateObject().Select(each => (At(each.Name), each.Value)))
        {
            var verdict = expected.ValueKind == JsonValueKind.Number
                ? new Verdict(VerdictKind.Shifted, TimeSpan.FromSeconds(expected.GetDouble()))
                : new Verdict(Enum.Parse<VerdictKind>(expected.GetString()!.Replace("-", "", StringComparison.Ordinal), ignoreCase: true));
            entry.Check(time).ShouldBe(verdict, entry.Explain(time).ToString());
        }
    }

    [TestCaseSource(nameof(Windows))]
    public void A_pattern_occurs_as_expected(JsonElement line) => ShouldOccurBothWays(line);

    [TestCaseSource(nameof(Crons))]
    public void A_cron_string_occurs_as_expected(JsonElement line) => ShouldOccurBothWays(line);

    private static void ShouldOccurBothWays(JsonElement line)
    {
        var (entry, from, to) = (Entry(line), At(line.GetProperty("from").GetString()!), At(line.GetProperty("to").GetString()!));
        var found = entry.Occurrences(from, to).ToList();

        found.Select(each => each.ToString()).ShouldBe(line.GetProperty("expected").EnumerateArray().Select(each => $"x {each}"));
        var backwards = new List<DateTimeOffset>();
        for (var time = to; entry.Previous(time) is { } previous && previous.At >= from; time = previous.At)
            backwards.Add(previous.At);
        backwards.ShouldBe(found.Select(each => each.At).Distinct().Reverse());
    }

    private static VirtualDate Entry(JsonElement line) => ScheduleFile.Parse($"[{line.GetProperty("entry")}]").Entries.Single();
}
