using System.Text;
using CsCheck;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class ErrorTests
{
    [Test]
    public void All_errors_come_together_with_file_line_and_column()
    {
        var text = """
            zone: Europe/Berln
            vdates:
              - id: standup
                due:
                  - hour: 24
                    minuet: 30
                duration: 15m
                Duration: 20m
              - id: standup
                begin: 03/04/2026
              - due: { day: [1, 32] }
            """;

        var error = Should.Throw<ScheduleFileException>(() => Read(Encoding.UTF8.GetBytes(text)));

        error.Message.Split('\n').ShouldBe(
        [
            "office.yml:1:7: zone 'Europe/Berln' is unknown; did you mean 'Europe/Berlin'?",
            "office.yml:5:15: hour 24 is out of range (0 to 23, or -24 to -1); for midnight write 0",
            "office.yml:6:9: unknown key 'minuet' in a pattern; did you mean 'minute'?",
            "office.yml:8:5: duplicate key 'Duration', first given on line 7; keep one of them, or start a new item with '- '",
            "office.yml:10:12: begin '03/04/2026' is ambiguous; write 2026-04-03 for 3 April, or 2026-03-04 for 4 March",
            "office.yml:11:21: day 32 is out of range (1 to 31, or -31 to -1); for the last day write -1",
        ]);
        error.Errors[2].ShouldBe(new ScheduleFileError("office.yml", 6, 9, "unknown key 'minuet' in a pattern; did you mean 'minute'?"));
    }

    [TestCase("\n")]
    [TestCase("\r\n")]
    [TestCase("\r")]
    public void Json_and_yaml_count_positions_alike(string lineEnd)
    {
        var json = $"[{lineEnd}  {{\"id\": \"é€😀\", \"parallel\": 0}}]";

        Error(json).ShouldBe("2:30: parallel 0 is out of range; write 1 or more");
        Error(json + " # only YAML has such comments").ShouldBe(Error(json));
    }

    [TestCase("", "1:1: the file is empty")]
    [TestCase("# only a comment\n---\n", "1:1: the file is empty")]
    [TestCase("0 9 * * *", "1:1: expected a schedule file, but found the text '0 9 * * *'")]
    [TestCase("{}", "1:1: the file has no entries")]
    [TestCase("schema_version: 2", "1:1: the file has no entries")]
    [TestCase("schema_version: 3\nnew: 1", "1:17: schema_version '3' is not supported")]
    [TestCase("schema_version: two\nvdates: []", "1:17: schema_version must be a whole number")]
    [TestCase("id: x\ndue: { hour: 9 }", "1:1: this is one entry, not a list")]
    [TestCase("vdate: []", "1:1: unknown key 'vdate' in the file; did you mean 'vdates'?")]
    [TestCase("defaults: &d { hour: 9 }\nvdates: []", "1:1: unknown key 'defaults' in the file; entries go under 'vdates', and a key")]
    [TestCase("vdates:\n- id: x\nshift: 1d", "3:1: unknown key 'shift' in the file; it belongs to an entry")]
    [TestCase("vdates: []\n\u00A0\u00A0zone: UTC", @"2:1: unknown key '\u00A0\u00A0zone' in the file; it starts with a no-break")]
    [TestCase("- standup", "1:3: an entry must be a mapping, but found 'standup'")]
    [TestCase("- id: [a]", "1:7: id must be a single value, but found a list")]
    [TestCase("- id: x\n  due:\n  -\n", "3:4: due must be rules, but found an empty value")]
    [TestCase("- id: a\n---\n- id: b", "3:1: a second YAML document starts here")]
    [TestCase("- id: x\n  due:\n  - cron: */5 * * * *", "3:11: invalid YAML: a value that starts with * must be in quotes")]
    [TestCase("- id: x\n  due:\n  - cron: @daily", "3:11: invalid YAML: a value that starts with @ must be in quotes")]
    [TestCase("- id: x\n  due:\n  - hour: *", "3:11: invalid YAML: a value that starts with * must be in quotes")]
    [TestCase("- id: x\n  due: *weekend", "2:8: the alias *weekend has no complete &weekend before it")]
    [TestCase("- &a { id: x, due: *a }", "1:20: the alias *a has no complete &a before it")]
    [TestCase("vdates:\n\t- id: x", "2:1: invalid YAML: this line is indented with a tab")]
    [TestCase("- id: x\n due: []", "2:2: invalid YAML: did not find expected '-' indicator; check the indentation")]
    [TestCase("```yaml\n- id: x\n```", "1:1: invalid YAML: this is a Markdown code fence")]
    [TestCase("schema_version:\u00A02\nvdates: []", "1:16: invalid YAML: this is a no-break")]
    [TestCase("- id: x\n  flags:\n  - a\n   - b", "3:5: the next item is indented further")]
    [TestCase("- id: x\n  due: [hour: 9, minute: 30]", "2:8: in [ ], each key would be an item of its own")]
    [TestCase("- id: x\n  omit:\n  - day_of_week:", "3:5: day_of_week has no value, which leaves the pattern empty")]
    [TestCase("- id: 'x", "1:7: invalid YAML: found unexpected end of stream; close the quote")]
    [TestCase("vdates: [1\nzone: UTC", "2:1: invalid YAML: check for a bracket or quote")]
    [TestCase("- id: !important x", "1:7: the tag '!important' has no meaning here")]
    [TestCase("- { id: x, [a]: b }", "1:12: a key must be a name")]
    [TestCase("- { id: x, <<: 5 }", "1:12: << merges a mapping")]
    [TestCase("- { id: x, <<: {}, <<: {} }", "1:20: duplicate key '<<'")]
    [TestCase("- id: a\u0001", "1:8: found the control character U+0001")]
    [TestCase("[{\"id\": \"x\", \"id\": \"y\"}]", "1:14: duplicate key 'id'")]
    [TestCase("[{\"id\": \"x\"\n  \"due\": []}]", "2:3: invalid JSON: ")]
    [TestCase("[{\"id\": \"x\", \"shift\": }]", "1:23: invalid JSON: ")]
    [TestCase("[{\"id\": \"x\"}", "1:13: invalid JSON: the text ends before every { and [ is closed")]
    [TestCase("[{\"id\": \"\\ud83d\"}]", "1:9: invalid JSON: a \\u escape is half of a surrogate pair")]
    public void A_malformed_file_says_where_and_why(string text, string expected) => Error(text).ShouldStartWith(expected);

    [TestCase("due: { day_of_week: sat,sun }", "a comma ends a value inside { }; use quotes, as in day_of_week: \"sat,sun\"")]
    [TestCase("flags: a,fixed", "'fixed' stands alone")]
    [TestCase("due: { hour:9 }", "'hour:9' needs a space after its colon")]
    [TestCase("due: { hour: 22..2 }", "22..23,0..2")]
    [TestCase("due: { hour: '' }", "hour '' cannot be read")]
    [TestCase("due: { hour: [9, ~] }", "hour must be a single value, but found an empty value")]
    [TestCase("due: { hour: [[9]] }", "hour must be a single value, but found a list")]
    [TestCase("due: { hour: { from: 9 } }", "hour must be a value (5), a list")]
    [TestCase("due: { day_of_week: jan }", "unknown name 'jan'")]
    [TestCase("due: { day_of_week: [mon, jan] }", "unknown name 'jan'")]
    [TestCase("due: { year: '2,026' }", "write a number with no separators")]
    [TestCase("due: { location: Berlin }", "did you mean 'Europe/Berlin'?")]
    [TestCase("hour: 9", "it belongs to a rule, as in due: [{ hour: ... }]")]
    [TestCase("timezone: UTC", "did you mean 'zone'?")]
    [TestCase("true: false", "write \"on\" in quotes")]
    [TestCase("colour: red", "the keys are id, zone, due, omit,")]
    [TestCase("flags: 'a, b'", "write [a, b] for several names")]
    [TestCase("flags: [a, ~]", "each of flags must be a single value")]
    [TestCase("duration: 1:30", "duration must be a span of time, but found '1:30'; write seconds")]
    [TestCase("duration: P1M", "duration must be a span of time")]
    [TestCase("duration: -5m", "duration -5m is negative")]
    [TestCase("max_shifts: '1,500'", "max_shifts must be a whole number")]
    [TestCase("max_shifts: 1.000", "max_shifts must be a whole number")]
    [TestCase("priority: 2147483648", "priority must be a whole number of at most nine digits")]
    [TestCase("fixed: maybe", "fixed must be true or false, but found 'maybe'")]
    [TestCase("dst: 1", "dst must be safe or literal, but found '1'")]
    [TestCase("on: monday", "on must be true, false or a span of time")]
    [TestCase("shift: forward", "shift 'forward' cannot be read")]
    [TestCase("begin: [2026-01-01]", "begin must be a date, a time or one pattern")]
    [TestCase("deadline: 06:00", "for a time of day write a pattern, as in { hour: 6, minute: 0 }")]
    [TestCase("deadline: 'hour: 25'", "hour 25 is out of range")]
    [TestCase("deadline: 'hour: [6'", "invalid YAML")]
    public void A_bad_value_says_what_to_write(string keys, string expected) => EntryError(keys).ShouldContain(expected, Case.Sensitive);

    [Test]
    public void A_mistake_under_an_anchor_is_reported_once() =>
        Error("- { id: a, due: &late { hour: 25 } }\n- { id: b, due: *late }").ShouldStartWith("1:31: hour 25");

    [Test]
    public void A_message_is_one_short_line_whatever_the_file_holds()
    {
        EntryError("fixed: \"a\\nb\\e[31m\"").ShouldEndWith(@"'a\nb\u001B[31m'");
        EntryError($"fixed: {new string('x', 100_000)}").Length.ShouldBeLessThan(600);
    }

    [Test]
    public void The_message_shows_a_hundred_errors_and_the_list_has_all()
    {
        var error = Should.Throw<ScheduleFileException>(() => ScheduleFile.Parse(string.Concat(Enumerable.Repeat("- 1\n", 150))));

        error.Errors.Count.ShouldBe(150);
        error.Message.ShouldEndWith("\nand 50 more");
    }

    [Test]
    public void Bad_arguments_are_not_file_errors()
    {
        Should.Throw<ArgumentException>(() => ScheduleFile.Parse("[]", "Mars/Olympus")).ParamName.ShouldBe("zone");
        Should.Throw<ArgumentException>(() => ScheduleFile.Load(Repository.PathOf("samples"))).Message.ShouldContain("is a folder");
        Should.Throw<FileNotFoundException>(() => ScheduleFile.Load(Repository.PathOf("samples/none.yml")));
    }

    [TestCase("samples/office.virtualdate.yml")]
    [TestCase("tests/VirtualClock.Formats.Tests/Saved/every-key.yml")]
    [TestCase("tests/VirtualClock.Formats.Tests/Saved/every-key.json")]
    public void A_damaged_file_loads_or_gives_errors_inside_it(string path)
    {
        var text = File.ReadAllText(Repository.PathOf(path));
        var damage = Gen.OneOf(
            "", "\n", " ", "\t", "[", "]", "{", "}", ",", ":", ": ", "- ", "? ", "'", "\"", "\"\\U", "&a ", "*a ", "*", "!", "!!",
            "!<", "|", ">", "#", "%", "\n---\n", "\n...\n", "<<: ", "~", "-", ".", "0", "99999999999999999999",
            "😀", "\u0085", "\u2028", "\uFEFF");

        Gen.Select(Gen.Int[0, text.Length - 30], Gen.Int[0, 8], damage).Array[1, 3].Holds(300, edits =>
        {
            var damaged = edits.Aggregate(text, (each, edit) => each.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3));
            try
            {
                var file = ScheduleFile.Parse(damaged);
                ScheduleFile.Parse(file.ToYaml()).ShouldBe(file, damaged);
            }
            catch (ScheduleFileException error)
            {
                var lines = damaged.ReplaceLineEndings("\n").Split('\n').Length;
                error.Errors.ShouldAllBe(each => each.Line >= 1 && each.Line <= lines + 1 && each.Column >= 1, damaged);
            }
        });
    }
}
