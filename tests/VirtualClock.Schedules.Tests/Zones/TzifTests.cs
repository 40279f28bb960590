using CsCheck;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class TzifTests
{
    private static readonly ScheduleSpec Nightly = new ScheduleSpec().WithAddedCronString("15 0-2,23 * 3,4,10 sat,sun");

    // The files list transitions up to 2037.
    [Test]
    public void Bytes_agree_with_the_name_also_after_their_last_transition(
        [Values("Europe/Berlin", "Europe/Dublin", "Australia/Lord_Howe", "America/Nuuk", "Asia/Tokyo")] string zone,
        [Values(1980, 2020, 2035, 2196, 9990)] int year)
    {
        IEnumerable<string> Times(ScheduleSpec spec) =>
            spec.Occurrences(At($"{year}-01-01"), At($"{year + 9}-12-31")).Select(each => each.ToString());

        Times(Nightly.WithTimeZoneName("UTC").WithTimeZoneData(Bytes(zone))).ShouldBe(Times(Nightly.WithTimeZoneName(zone)));
    }

    [TestCase("EST5EDT,0/0,J365/25", "2026-01-01T05:00", -4)]
    [TestCase("<-03>3<-02>,J60/0,300", "2024-02-29T12:00", -3)]
    [TestCase("<-03>3<-02>,59/0,300", "2024-02-29T12:00", -2)]
    [TestCase("IST-5:30", "2026-06-01", 5.5)]
    public void Footer_rules_of_every_form_are_read(string rule, string time, double hours) =>
        new TimeSpan(PosixZoneRule.Parse(rule)!.SpanAt(At(time).UtcTicks).Offset).TotalHours.ShouldBe(hours);

    [Test]
    public void Bytes_cut_at_any_length_get_a_clear_error()
    {
        var bytes = Bytes("Europe/Berlin");
        for (var length = 1; length < bytes.Length; length++)
            Should.Throw<FormatException>(() => Nightly.WithTimeZoneData(bytes.AsSpan(0, length)))
                .Message.ShouldStartWith("the TZif data is cut short");
        Should.Throw<FormatException>(() => Nightly.WithTimeZoneData("Europe/Berlin"u8))
            .Message.ShouldStartWith("the TZif data lacks the mark 'TZif'");
    }

    [Test]
    public void Damaged_bytes_give_a_zone_or_a_FormatException() => Gen.Select(Gen.Int[0, 9999], Gen.Byte).Array[1, 3].Holds(300, changes =>
    {
        var bytes = Bytes("Asia/Tokyo");
        foreach (var (place, value) in changes)
            bytes[place % bytes.Length] = value;
        try
        {
            Nightly.WithTimeZoneData(bytes).Next(At("1949-01-01")).ShouldNotBeNull();
        }
        catch (FormatException error)
        {
            error.Message.ShouldStartWith("the TZif data");
        }
    });

    private static byte[] Bytes(string zone) => File.ReadAllBytes(Repository.PathOf($"tests/cases/zones/{zone.Split('/')[1]}.tzif"));
}
