using System.Text.Json;
using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

/// <summary>The files in Saved/ stand for those on users' disks. Never change them to make a test pass.</summary>
public class FrozenFormatTests
{
    private static readonly CalendarRange[] Odd = [new(1, 5, 2)];

    private static readonly ScheduleFile EveryKey = new(
    [
        new VirtualDate("entry")
        {
            Zone = "Europe/Berlin",
            Due = [new TimePattern { Day = -1, Hour = 9 }],
            Omit = [new TimePattern { DayOfWeek = "sat..sun" }],
            Begin = At("2026-01-01T00:00+01:00"),
            End = new TimePattern { Year = "2026..2030" },
            Shift = Shift.Days(-1),
            MaxShifts = 5,
            MaxShift = TimeSpan.FromDays(4),
            On = TimeSpan.FromMinutes(-5),
            Dst = DstPolicy.Literal,
            Jitter = TimeSpan.FromSeconds(1.5),
            JitterSeed = "seed",
            Coalesce = true,
            Duration = TimeSpan.FromMinutes(90),
            Flags = ["finance", "no"],
            Parallel = 2,
            Priority = -3,
            Fixed = true,
            DependsOn = ["rules"],
            Deadline = new TimePattern { Hour = 18 },
            Stagger = TimeSpan.FromMinutes(10),
        },
        new VirtualDate("rules")
        {
            Zone = "Europe/Berlin",
            Shift = null,
            On = true,
            Due =
            [
                new TimePattern
                {
                    Year = 2026, Month = "jan..jun", Day = [1, 15], Week = "1..53/2", DayOfYear = "1...100", Zone = "+05:30",
                },
                new TimePattern { Hour = true, Minute = false, Second = 3, Millisecond = 4, Nanosecond = 4_000_500, DefaultMatch = false },
                new CronRule("H 2 * * *", CronDialect.Cronos, seed: 7),
                new IntervalRule(TimeSpan.FromHours(6), TimeSpan.FromMinutes(15)),
                Dates.EveryWeeks(2, new DateOnly(2026, 1, 5)).At(new TimeOnly(9, 0)),
                Dates.Parse("12-24..12-31, 2026-04-03"),
                Dates.Holidays("DE-BY"),
                Dates.NthWeekday(-1, DayOfWeek.Monday, 5),
                Dates.Season(Season.Summer, Hemisphere.Southern),
                Dates.Solstice(6),
                Dates.Equinox(3).At(new TimeOnly(12, 0, 30)),
                new SunRule(SunEvent.Sunset, new Place(52.52, 13.4), TimeSpan.FromMinutes(-20)),
            ],
        },
        new VirtualDate("temporal")
        {
            Shift = TimeSpan.FromHours(24),
            Due =
            [
                new ScheduleSpec()
                    .WithTimeZoneData(TemporalJsonTests.Tzif)
                    .WithTimeZoneName("Office")
                    .WithAddedStructuredCalendar(new() { Hour = Odd, Year = [2026], Comment = "odd hours" })
                    .WithAddedCronString("0 12 * * mon")
                    .WithAddedCalendar(new() { Hour = "9-17/4", DayOfWeek = "mon-fri", Comment = "office hours" })
                    .WithAddedInterval(TimeSpan.FromHours(14), TimeSpan.FromHours(3))
                    .WithAddedExcludeCalendar(new() { Month = "aug", Hour = "*" })
                    .WithAddedExcludeStructuredCalendar(new() { DayOfMonth = Odd })
                    .WithStartTime(At("2026-01-01T00:00Z"))
                    .WithEndTime(At("2027-01-01T00:00Z"))
                    .WithJitter(TimeSpan.FromSeconds(30)),
            ],
        },
    ]);

    private static readonly ScheduleFile Recurrences = new(
    [
        new VirtualDate("series")
        {
            Zone = "Europe/Berlin",
            Due =
            [
                new RecurrenceRule("FREQ=WEEKLY;BYDAY=MO,WE;COUNT=6", new DateTime(2026, 1, 5, 9, 30, 0))
                    .Except(new DateTime(2026, 1, 7, 9, 30, 0), new DateTime(2026, 1, 12, 8, 30, 0, DateTimeKind.Utc))
                    .Except(new DateOnly(2026, 1, 14)),
                new RecurrenceRule("FREQ=DAILY;COUNT=1", new DateTime(2026, 2, 1, 6, 0, 15, DateTimeKind.Utc))
                {
                    Offset = TimeSpan.FromHours(26),
                },
            ],
            Omit = [new RecurrenceRule("FREQ=YEARLY", new DateOnly(2020, 1, 19))],
        },
        new VirtualDate("defined zone")
        {
            Zone = "Plant [16010101T030000 +0300 +0200 FREQ=YEARLY;BYMONTH=9;BYDAY=1SU | 20260503T020000 +0200 +0300]",
            Due = [new ListedTimes([CalendarTime.Parse("20260601T090000")!.Value, CalendarTime.Parse("20261001T090000Z")!.Value])],
        },
    ]);

    [TestCase("yml")]
    [TestCase("json")]
    public void Saved_recurrences_keep_their_meaning(string extension)
    {
        var file = ScheduleFile.Load(Saved(extension, "recurrences"));

        file.Entries.ShouldBe(Recurrences.Entries);
        (extension == "yml" ? file.ToYaml() : file.ToJson()).ShouldBe(File.ReadAllText(Saved(extension, "recurrences")));
        Starts(file).ShouldBe(
            "2026-01-05T09:30+01:00 2026-01-21T09:30+01:00 2026-02-02T09:00:15+01:00 2026-06-01T09:00+03:00 2026-10-01T11:00+02:00");
    }

    [TestCase("yml")]
    [TestCase("json")]
    public void A_saved_file_keeps_its_meaning(string extension) => ScheduleFile.Load(Saved(extension)).Entries.ShouldBe(EveryKey.Entries);

    [Test]
    public void The_same_text_is_still_written()
    {
        EveryKey.ToYaml().ShouldBe(File.ReadAllText(Saved("yml")));
        EveryKey.ToJson().ShouldBe(File.ReadAllText(Saved("json")));
    }

    [Test]
    public void The_saved_files_use_every_key() =>
        SchemaTests.KeySets.Values.SelectMany(set => set.Keys)
            .Except(((ScheduleFile[])[EveryKey, Recurrences])
                .SelectMany(file => KeysIn(JsonSerializer.Deserialize<JsonElement>(file.ToJson())))).ShouldBeEmpty();

    private static string Saved(string extension, string name = "every-key") =>
        Repository.PathOf($"tests/VirtualClock.Formats.Tests/Saved/{name}.{extension}");

    private static IEnumerable<string> KeysIn(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(property => KeysIn(property.Value).Append(property.Name)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(KeysIn),
        _ => [],
    };
}
