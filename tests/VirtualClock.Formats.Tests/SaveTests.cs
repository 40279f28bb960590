using VirtualClock.Schedules;

namespace VirtualClock.Formats.Tests;

public class SaveTests
{
    private static readonly ScheduleFile Office = ScheduleFile.Load(Files.OfficePath, "Europe/Berlin");

    private string _folder = "";

    [SetUp]
    public void MakeFolder() => _folder = Directory.CreateTempSubdirectory("virtualclock").FullName;

    [TearDown]
    public void RemoveFolder() => Directory.Delete(_folder, recursive: true);

    [TestCase("office.yml", "schema_version: 2\n")]
    [TestCase("office.JSON", "{\n")]
    public void The_extension_chooses_the_format(string name, string start)
    {
        var path = Path.Combine(_folder, name);
        File.WriteAllText(path, new string('x', 10_000));

        Office.Save(path);

        File.ReadAllText(path).ShouldStartWith(start);
        ScheduleFile.Load(path, "Asia/Tokyo").ShouldBe(Office);
        Directory.GetFiles(_folder).ShouldBe([path]);
    }

    [Test]
    public void A_predicate_cannot_be_written_and_the_old_file_stays()
    {
        var path = Path.Combine(_folder, "office.yml");
        Office.Save(path);
        var odd = new VirtualDate("odd") { Begin = new TimePattern { Day = PatternField.Where(day => day % 2 == 1) } };

        Should.Throw<NotSupportedException>(() => new ScheduleFile([.. Office.Entries, odd]).Save(path)).Message.ShouldBe(
            "entry 'odd' cannot be written: 'day: (predicate)' holds a predicate or function, which is code; list its values instead");
        ScheduleFile.Load(path).ShouldBe(Office);
    }

    [Test]
    public void Half_a_surrogate_pair_cannot_be_written() =>
        Should.Throw<NotSupportedException>(() => new ScheduleFile([new("a\uD83D")]).ToYaml()).Message.ShouldContain("surrogate");

    [Test]
    public void A_failed_save_leaves_nothing_behind()
    {
        var taken = Directory.CreateDirectory(Path.Combine(_folder, "office.yml")).FullName;

        Assert.Catch<SystemException>(() => Office.Save(taken));
        Should.Throw<DirectoryNotFoundException>(() => Office.Save(Path.Combine(_folder, "none", "a.yml"))).Message.ShouldContain("a.yml");
        Directory.GetFileSystemEntries(_folder).ShouldBe([taken]);
    }

    [Test]
    public void A_read_only_file_is_not_replaced()
    {
        var file = new FileInfo(Path.Combine(_folder, "office.yml"));
        File.WriteAllText(file.FullName, "old");
        file.IsReadOnly = true;

        Should.Throw<UnauthorizedAccessException>(() => Office.Save(file.FullName));

        file.IsReadOnly = false;
        File.ReadAllText(file.FullName).ShouldBe("old");
    }

    [Test]
    [Platform(Exclude = "Win")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void Saving_keeps_links_permissions_and_what_an_open_reader_sees()
    {
        var (target, link) = (Path.Combine(_folder, "target.yml"), Path.Combine(_folder, "link.yml"));
        File.WriteAllText(target, "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(link, "target.yml");
        using var reader = File.OpenText(target);

        Office.Save(link);

        reader.ReadToEnd().ShouldBe("old");
        ScheduleFile.Load(target).ShouldBe(Office);
        new FileInfo(link).LinkTarget.ShouldBe("target.yml");
        File.GetUnixFileMode(target).ShouldBe(UnixFileMode.UserRead | UnixFileMode.UserWrite);
    }
}
