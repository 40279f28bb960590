using System.IO.Compression;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class LimitTests
{
    [Test]
    public void A_large_file_is_refused_before_it_is_read()
    {
        using var stream = new MemoryStream(new byte[Limits.Bytes + 1]);

        Should.Throw<ScheduleFileException>(() => ScheduleFile.Read(stream)).Message.ShouldContain("limit of 64 MB");
        stream.Position.ShouldBe(0);
    }

    [Test]
    public void A_stream_of_unknown_length_is_refused_at_the_limit()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zip.Write(new byte[Limits.Bytes + 1]);
        packed.Position = 0;
        using var stream = new GZipStream(packed, CompressionMode.Decompress);

        Should.Throw<ScheduleFileException>(() => ScheduleFile.Read(stream)).Message.ShouldContain("limit of 64 MB");
    }

    [Test]
    public void Text_is_measured_in_bytes() => Error(new string('€', (Limits.Bytes / 3) + 1)).ShouldContain("limit of 64 MB");

    [TestCase("[")]
    [TestCase("{\"a\":")]
    [TestCase("{a: ")]
    [TestCase("- ")]
    [TestCase("? ")]
    [TestCase("[a, \n")]
    public void Endless_nesting_is_refused(string level) => Error(Repeat(level, 200_000)).ShouldContain("deeper than the limit of 64");

    [TestCase("{\"vdates\": [], \"x-deep\": ", "}")]
    [TestCase("vdates: []\nx-deep: ", "")]
    public void Nesting_may_reach_64(string before, string after)
    {
        string Nested(int depth) => before + Repeat("[", depth - 1) + Repeat("]", depth - 1) + after;

        ScheduleFile.Parse(Nested(64)).Entries.ShouldBeEmpty();
        Error(Nested(65)).ShouldContain("deeper than the limit of 64");
    }

    [Test]
    public void Nesting_through_aliases_counts() =>
        Error(Anchors(100, i => $"[*a{i - 1}]")).ShouldStartWith("65:13: lists and mappings are nested deeper");

    [TestCase("[{0}]")]
    [TestCase("{{ <<: [{0}] }}")]
    public void An_alias_bomb_is_refused(string shape) =>
        Error(Anchors(20, i => shape.Replace("{{", "{").Replace("}}", "}").Replace("{0}", Repeat($"*a{i - 1}, ", 9))))
            .ShouldContain("aliases add more than the limit of 1,000,000 nodes");

    [Test]
    public void Aliases_may_add_a_million_nodes()
    {
        var text = $"vdates: []\nx-a: &a [&one 1, {Repeat("1, ", 998)}]\nx-b: [{Repeat("*a, ", 1000)}]\n";

        ScheduleFile.Parse(text).Entries.ShouldBeEmpty();
        Error(text + "x-c: *one").ShouldStartWith("4:6: aliases add more");
    }

    [Test]
    public void Aliases_of_a_long_value_count_by_its_length() =>
        Error($"x-a: &a {Repeat("1,", 100_000)}1\nvdates: [{Repeat("*a, ", 1000)}]").ShouldContain("aliases add more");

    [Test]
    public void The_limits_hold_inside_a_string() =>
        EntryError($"deadline: 'hour: {Repeat("[", 100)}'").ShouldContain("deeper than the limit of 64");

    [Test]
    public void Reading_stops_after_ten_thousand_errors() =>
        Errors($"[{Repeat("1,", 20_000)}]")[^1].Message.ShouldStartWith("reading stopped here");

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Anchors(int count, Func<int, string> value) =>
        "vdates: []\nx-0: &a0 { k: v }\n" + string.Concat(Enumerable.Range(1, count).Select(i => $"x-{i}: &a{i} {value(i)}\n"));
}
