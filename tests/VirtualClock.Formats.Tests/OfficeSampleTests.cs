using System.Text;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class OfficeSampleTests
{
    private static readonly string Text = File.ReadAllText(OfficePath);
    private static readonly ScheduleFile Office = ScheduleFile.Load(OfficePath, "Europe/Berlin");

    [Test]
    public void Its_year_is_the_listed_one() =>
        Office.Occurrences(At("2026-01-01T00:00+01:00"), At("2027-01-01T00:00+01:00")).Select(occurrence => occurrence.ToString())
            .ShouldBe(File.ReadAllLines(Repository.PathOf("samples/office.2026.txt")));

    [Test]
    public void Empty_values_seconds_and_a_pattern_in_a_string_are_read() => Office.Entries[4].ShouldBe(new VirtualDate("backup")
    {
        Zone = "Europe/Berlin",
        Due = [new TimePattern { Day = [2, 9, 16, 23, 30], Hour = 2, Minute = 30 }],
        Shift = null,
        Duration = TimeSpan.FromMinutes(45),
        Parallel = 3,
        Stagger = TimeSpan.FromMinutes(10),
        Deadline = new TimePattern { Hour = 6, Minute = 0 },
        Flags = ["storage"],
    });

    [Test]
    public void Next_and_previous_span_all_entries()
    {
        Office.Next(At("2026-01-01T09:30+01:00")).ToString().ShouldBe("backup 2026-01-02T02:30:00+01:00");
        Office.Previous(At("2026-01-02T02:30+01:00")).ToString().ShouldBe("standup 2026-01-01T09:30:00+01:00");
        Office.ToString().ShouldBe("5 entries: standup, payroll, payslips, all-hands, backup");
        Office.PositionOf(1).ShouldBe(new Position(21, 3));
    }

    [Test]
    public void Any_unicode_encoding_reads_the_same(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE")] string name, [Values(0, 1, 2)] int marks, [Values] bool json)
    {
        var text = (json ? Office.ToJson() : Text).Replace("standup", "Büro 😀");
        Read(Encoding.GetEncoding(name).GetBytes(new string('\uFEFF', marks) + text)).ShouldBe(ScheduleFile.Parse(text, "Europe/Berlin"));
    }

    [TestCase("\n", "\r\n")]
    [TestCase("\n", "\r")]
    [TestCase("\n", " \t\n\n")]
    [TestCase(@"(?m)^(- \w+: .*)$", "# Büro\n$1 # note")]
    [TestCase(@"\n\z", "")]
    [TestCase(@"\z", "...\n")]
    [TestCase(@"\z", "---\n")]
    [TestCase(@"\z", "\u001A")]
    [TestCase(@"\A", "%YAML 1.1\n")]
    [TestCase("schema_version: 2", "schema_version: '1'")]
    [TestCase("schema_version: 2\n", "")]
    [TestCase("schema_version: 2\nvdates:\n", "")]
    [TestCase("vdates:", "$$schema: schedule.json\nx-notes: [any]\nVDates:")]
    [TestCase("day_of_week:", "Day Of Week :")]
    [TestCase("max_shift", "maxShift")]
    [TestCase("depends_on", "DEPENDS-ON")]
    [TestCase("Europe/Berlin", "' europe/berlin '")]
    [TestCase("Europe/Berlin", "W. Europe Standard Time")]
    [TestCase("6,7", "Saturday, SUN")]
    [TestCase("6,7", "[sat, 7]")]
    [TestCase(": true", ": Yes")]
    [TestCase(": false", ": no")]
    [TestCase("(?m): (-?[0-9]+)$", ": \"$1\"")]
    [TestCase("(?m): ([0-9])$", ": 0$1")]
    [TestCase("(?m): (-?[0-9]+)$", ": $1.0")]
    [TestCase("  - (day: -1|hour: 9)", "    $1")]
    [TestCase("flags:\n  -", "flags:")]
    [TestCase(@"\[\]", "")]
    [TestCase("shift:\n", "shift: ~\n")]
    [TestCase("7200", "120m")]
    [TestCase("7200", "PT2H")]
    [TestCase("7200", "02:00:00")]
    [TestCase(@"- \*1", "- <<: *1")]
    [TestCase("2026-02-01 00:00:00 UTC", "2026-02-01 01:00")]
    [TestCase(" 00:00:00 UTC", "T00:00:00Z")]
    public void Another_way_to_type_it_reads_the_same(string find, string replacement)
    {
        var changed = Regex.Replace(Text, find, replacement);

        changed.ShouldNotBe(Text);
        Read(Encoding.UTF8.GetBytes(changed)).ShouldBe(Office);
    }

    [Test]
    public void Flow_style_is_still_understood_after_windows_line_ends_and_emoji()
    {
        var text = $"{Text}- id: |\n    😀\n\n  flags: [a,\n    b] # 😀\n"
            + "- { id: x, shift: , due: [{ hour: 1 }, &a { day: 1 }, day: 2] }\n";

        ScheduleFile.Parse(text.ReplaceLineEndings("\r\n")).Entries[^1].Due.Count.ShouldBe(3);
    }

    [Test]
    public void A_legacy_code_page_is_harmless_in_a_comment() =>
        Read(Encoding.Latin1.GetBytes("# Büro \u0085 é\n" + Text)).ShouldBe(Office);

    [Test]
    public void A_legacy_code_page_in_a_value_is_named() =>
        Should.Throw<ScheduleFileException>(() => Read(Encoding.Latin1.GetBytes(Text.Replace("standup", "Büro"))))
            .Message.ShouldBe("office.yml:8:7: this text is not UTF-8; the file seems to be in a legacy code page such as Windows-1252 "
                + "(ANSI), so save it as UTF-8");

    [Test]
    public void Cut_utf16_is_named() =>
        Should.Throw<ScheduleFileException>(() => Read(Encoding.Unicode.GetBytes(Text)[..^1])).Message.ShouldContain("UTF-16");

    [Test]
    public void Text_appended_in_another_encoding_is_refused() =>
        Should.Throw<ScheduleFileException>(() => Read([.. Encoding.UTF8.GetBytes(Text), .. Encoding.Unicode.GetBytes("- id: more")]))
            .Message.ShouldContain("mixed encodings");
}
