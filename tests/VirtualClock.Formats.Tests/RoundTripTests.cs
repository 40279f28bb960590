namespace VirtualClock.Formats.Tests;

public class RoundTripTests
{
    [Test]
    public void Yaml_reads_back_equal_in_any_zone() => Generators.File.Holds(300, file => ShouldReadBack(file, file.ToYaml()));

    [Test]
    public void Json_reads_back_equal_in_any_zone() => Generators.File.Holds(300, file => ShouldReadBack(file, file.ToJson()));

    [Test]
    public void Files_differ_when_an_entry_or_the_order_does()
    {
        var file = ScheduleFile.Parse("[{ id: a }, { id: b }]");

        file.ShouldNotBe(ScheduleFile.Parse("[{ id: b }, { id: a }]"));
        file.ShouldNotBe(ScheduleFile.Parse("[{ id: a }, { id: b, due: { hour: 0 } }]"));
    }

    private static void ShouldReadBack(ScheduleFile file, string text)
    {
        var read = Files.Read(System.Text.Encoding.UTF8.GetBytes(text));

        read.ShouldBe(file, text);
        read.GetHashCode().ShouldBe(file.GetHashCode(), text);
    }
}
