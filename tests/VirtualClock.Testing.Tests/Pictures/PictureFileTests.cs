namespace VirtualClock.Testing.Tests;

[NonParallelizable]
public sealed class PictureFileTests
{
    private const string Prefix = "VirtualClock.Testing.Tests.PictureFileTests.";

    [Test]
    public void Each_run_writes_a_file_named_after_the_test_and_a_failure_ends_with_its_path()
    {
        const string Name = Prefix + nameof(Each_run_writes_a_file_named_after_the_test_and_a_failure_ends_with_its_path);
        using var folder = new PictureFolder();
        string PathOf(string suffix) => Path.Combine(folder.Path, Name + suffix);

        MarbleTest.Run(Passes);
        FailureOf(() => MarbleTest.Run(async m => Fails(m))).ShouldEndWith($"\n    picture    {PathOf(".2.svg")}");
        FailureOf(() => Observable.Never<int>().ShouldOccur(new VirtualTimeClock(), Frame.Day, "x")).ShouldEndWith(PathOf(".3.svg"));
        Should.Throw<StepBudgetExceededException>(() => MarbleTest.Run(
            m => m.Expect(Observable.Interval(Ms(1), m.Clock)).ToBe("-0"), clock: new VirtualTimeClock { StepBudget = 9 }))
            .Message.ShouldEndWith(PathOf(".4.svg"));
        Should.Throw<IOException>(() => MarbleTest.Run(m => m.Cold("-a").Subscribe(_ => throw new IOException("full"))));

        folder.Files.ShouldBe([PathOf(".2.svg"), PathOf(".3.svg"), PathOf(".4.svg"), PathOf(".5.svg"), PathOf(".svg")]);
        new Drawn(File.ReadAllText(PathOf(".5.svg"))).Texts("heading").ShouldBe(["The test stopped with IOException"]);
    }

    [TestCase("../a|", 1.5)]
    public void A_case_has_its_arguments_in_its_name(string text, double number)
    {
        using var folder = new PictureFolder();
        MarbleTest.Run(Passes);

        Path.GetFileName(folder.Files.ShouldHaveSingleItem()).ShouldMatch(@"in_its_name_\.\._a_1\.5d-[0-9A-F]{8}\.svg$");
        new Drawn(File.ReadAllText(folder.Files[0])).Texts("title")[0].ShouldBe(
            FormattableString.Invariant($"PictureFileTests.A_case_has_its_arguments_in_its_name(\"{text}\",{number}d)"));
    }

    [Test]
    public void Names_are_safe_and_stay_apart()
    {
        string[] tests = ["T(\"-a|\")", "T(\"-a#\")", "../../T", "T\0:*?\\", "", new('漢', 300), new('漢', 301)];
        var names = Array.ConvertAll(tests, PictureFiles.NameFor);

        names.ShouldBeUnique();
        names.ShouldAllBe(name => System.Text.Encoding.UTF8.GetByteCount(name) < 200 && !name.Intersect("/\\:*?\"|\0").Any());
    }

    [Test]
    public void Parallel_runs_keep_their_own_files()
    {
        using var folder = new PictureFolder();
        Parallel.For(0, 20, i => MarbleTest.Run(m => m.Expect(Observable.Return(100 + i)).ToBe("(a|)", new { a = 100 + i })));

        folder.Files.Select(File.ReadAllText).Distinct().Count().ShouldBe(20);
    }

    [Test]
    public void An_earlier_runs_picture_is_replaced_but_not_one_that_another_process_has_just_written()
    {
        using var folder = new PictureFolder();
        Directory.CreateDirectory(folder.Path);
        var (old, recent) = (Path.Combine(folder.Path, "old.svg"), Path.Combine(folder.Path, "new.svg"));
        File.WriteAllText(old, "theirs");
        File.SetLastWriteTimeUtc(old, DateTime.UnixEpoch.AddYears(30));
        File.WriteAllText(recent, "theirs");

        PictureFiles.Write(folder.Path, "old", "ours").ShouldBe(old);
        PictureFiles.Write(folder.Path, "new", "ours").ShouldEndWith("new.2.svg");
        (File.ReadAllText(old), File.ReadAllText(recent)).ShouldBe(("ours", "theirs"));
    }

    [Test]
    public void A_folder_that_cannot_be_written_or_a_value_that_cannot_be_printed_changes_no_verdict()
    {
        using var folder = new PictureFolder();
        MarbleTest.Run(m => m.Expect(Observable.Return(new Unprintable())).ToBe("(a|)", new { a = new Unprintable() }));
        var file = Path.Combine(Directory.CreateDirectory(folder.Path).FullName, "file");
        File.WriteAllText(file, "");
        Environment.SetEnvironmentVariable(Album.Variable, Path.Combine(file, "pictures"));

        MarbleTest.Run(Passes);
        Observable.Never<int>().ShouldOccur(new VirtualTimeClock(), Frame.Day, "-");
        var message = MarbleFailure(Fails);
        message.ShouldContain("expected b, got a");
        message.ShouldContain("but no picture was written");
    }

    [Test]
    public void Without_the_variable_nothing_is_collected()
    {
        using var folder = new PictureFolder();
        Environment.SetEnvironmentVariable(Album.Variable, null);

        MarbleTest.Run(m => m.Stage.Album.ShouldBeNull());
        MarbleFailure(Fails).ShouldNotContain("picture");
    }

    [Test]
    public async Task Without_a_current_test_the_stack_gives_the_name()
    {
        Task<TestName> found;
        using (ExecutionContext.SuppressFlow())
            found = Task.Factory.StartNew(() => Helper(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        (await found).Full.ShouldBe(Prefix + nameof(Without_a_current_test_the_stack_gives_the_name));
    }

    private static TestName Helper() => TestName.Find(Passes);

    private static void Passes(MarbleContext m) => m.Expect(m.Cold("a|")).ToBe("a|");

    private static void Fails(MarbleContext m) => m.Expect(m.Cold("a|")).ToBe("b|");

    private sealed record Unprintable
    {
        public override string ToString() => throw new NotSupportedException();
    }
}
