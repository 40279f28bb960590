using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class LargeFileTests
{
    [Test]
    public void Entries_share_a_rule_that_they_repeat()
    {
        var entries = ScheduleFile.Parse("[{ omit: { day_of_week: sat..sun } }, { omit: { day_of_week: sat..sun } }]").Entries;

        entries[1].Omit[0].ShouldBeSameAs(entries[0].Omit[0]);
    }

    [Test]
    public void An_entry_far_down_a_file_is_listed_as_it_is_alone()
    {
        var late = Entry("due: { hour: [9, 10] }, omit: { day_of_week: sat..sun }, shift: 1d, zone: Europe/Berlin");
        var (idle, from, to) = (Entry("on: false"), At("2027-03-24T08:00Z"), At("2027-04-06T07:00Z"));

        foreach (var entry in (VirtualDate[])[late, late with { Jitter = TimeSpan.FromMinutes(20) }, late with { Coalesce = true }])
            new ScheduleFile([.. Enumerable.Repeat(idle, 5_000), entry]).Occurrences(from, to).ShouldBe(entry.Occurrences(from, to));
    }
}
