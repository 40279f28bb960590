using System.Reactive.Concurrency;

namespace VirtualClock.Testing.Tests;

public sealed class AssertionTests
{
    [TestCase("-a|")]
    [TestCase("-abc|")]
    [TestCase("-ba|")]
    [TestCase("-ac|")]
    [TestCase("-a#")]
    public void Other_values_fail(string diagram)
    {
        Record("a--b").ShouldHaveValues(["a", "b"]);
        FailureOf(() => Record(diagram).ShouldHaveValues(["a", "b"]));
    }

    [Test]
    public void Values_compare_by_structure_or_by_a_comparer()
    {
        Observable.Range(1, 2).ToArray().Record().ShouldHaveValues([[1, 2]]);
        Record("A").ShouldHaveValues(["a"], StringComparer.OrdinalIgnoreCase);
    }

    [Test]
    public void Each_way_of_ending_passes_only_its_own_assertion()
    {
        Action<Recorder<string>>[] assertions =
        [
            recorder => recorder.ShouldHaveCompleted(),
            recorder => recorder.ShouldHaveFailedWith<IOException>().Message.ShouldBe("gone"),
            recorder => recorder.ShouldNotHaveEnded(),
        ];
        string[] diagrams = ["a|", "a#", "a-"];
        foreach (var (i, assertion) in assertions.Index())
        {
            assertion(Record(diagrams[i]));
            foreach (var other in diagrams.Except([diagrams[i]]))
                FailureOf(() => assertion(Record(other)));
        }
    }

    [Test]
    public void An_error_of_another_type_or_at_another_time_fails()
    {
        Record("-#").ShouldHaveFailedWith(typeof(IOException), Ms(1)).ShouldBeOfType<FileNotFoundException>();
        FailureOf(() => Record("-#").ShouldHaveFailedWith<IOException>(Ms(2)));
        FailureOf(() => Record("a#").ShouldHaveFailedWith<TimeoutException>()).ShouldBe("""
            stream
                should have failed with TimeoutException
                but had    "a" at 0 ms
                           an error (FileNotFoundException: gone) at 1 ms
            """);
    }

    [Test]
    public void Messages_can_be_predicates_and_errors_match_by_type_and_message()
    {
        Record("a#").ShouldHaveMessages([OnNext<string>(0, s => s == "a"), OnError<string>(10_000, error => error is IOException)]);
        Record("#").ShouldHaveMessages([OnError<string>(0, new FileNotFoundException("gone"))]);
        FailureOf(() => Record("b").ShouldHaveMessages([OnNext<string>(0, s => s == "a")])).ShouldContain("a predicate's match at 0 ms");
        FailureOf(() => Record("|").ShouldHaveMessages([OnNext<string>(0, _ => true)]));
        FailureOf(() => Record("#").ShouldHaveMessages([OnError<string>(0, new FileNotFoundException("other"))]));
    }

    [Test]
    public void A_recorder_without_a_clock_refuses_assertions_about_time()
    {
        var recorder = Observable.Return("a").Record();
        Should.Throw<ArgumentException>(() => recorder.ShouldMatchDiagram("(a|)")).Message.ShouldContain("use Record(clock)");
        Should.Throw<ArgumentException>(() => recorder.ShouldHaveCompleted(TimeSpan.Zero));
        Should.Throw<ArgumentException>(() => recorder.ShouldHaveTimedValues([(TimeSpan.Zero, "a")]));
    }

    [Test]
    public void Marbles_work_on_what_a_TestScheduler_recorded()
    {
        var scheduler = new TestScheduler();
        var source = scheduler.CreateHotObservable(OnNext(210, 1), OnNext(240, 2), OnCompleted<int>(260));
        var results = scheduler.Start(() => source.Select(n => n * 2));
        var frame = TimeSpan.FromTicks(10);

        results.ShouldMatchDiagram("-2--4-|", frame: frame, start: Subscribed);
        source.ShouldMatchSubscriptions(["^-----!"], frame, Subscribed);
        FailureOf(() => results.ShouldMatchDiagram("--4-|", frame: frame, start: 220));
        FailureOf(() => results.ShouldMatchDiagram("-2-4--|", frame: frame, start: Subscribed)).ShouldBe("""
            results
                should be  -2-4--|
                but was    -2--4-|
                              ^ at 230 ticks: expected 4, got nothing (4 came at 240 ticks)
            """);
    }

    [Test]
    public void Lists_are_shown_side_by_side()
    {
        var recorder = Record("-a-b-|");
        FailureOf(() => recorder.ShouldHaveMessages(Marble.Parse("-a--b"))).ShouldBe("""
            recorder
                should have 2 messages   but had 3 messages
                "a" at 1 ms              "a" at 1 ms
              > "b" at 4 ms              "b" at 3 ms
                nothing more             completion at 5 ms
            """);
    }

    [Test]
    public void A_long_list_is_cut_to_the_difference()
    {
        var numbers = Observable.Range(0, 10_000).Record();
        FailureOf(() => numbers.ShouldHaveValues(Enumerable.Range(0, 5000))).ShouldBe("""
            numbers
                should have 5,000 values   but had 10,000 values
                ...                        ...
                4995                       4995
                4996                       4996
                4997                       4997
                4998                       4998
                4999                       4999
              > nothing more               5000
                                           5001
                                           5002
                                           5003
                                           5004
                                           5005
                ...                        ...
                The first difference is at index 5000.
            """);
    }

    [Test]
    public void Occurrences_must_be_at_exactly_the_given_instants()
    {
        var start = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var daily = new VirtualDate("daily");
        var two = daily.Occurrences(start, start.AddDays(2));

        two.ShouldOccurAt([start.ToOffset(TimeSpan.FromHours(2)), start.AddDays(1)]);
        FailureOf(() => two.ShouldOccurAt([start]));
        FailureOf(() => two.ShouldOccurAt([start, start.AddDays(1), start.AddDays(2)]));
        FailureOf(() => two.ShouldOccurAt([start, start.AddDays(1).AddTicks(-1)]));
        FailureOf(() => daily.Occurrences(start, DateTimeOffset.MaxValue).ShouldOccurAt([])).ShouldContain("there may be more");
        FailureOf(() => two.ShouldOccurAt([start, start.AddHours(25)])).ShouldBe("""
            two
                should have 2 occurrences     but had 2 occurrences
                Thu 2026-01-01 00:00 +00:00   daily Thu 2026-01-01 00:00 +00:00
              > Fri 2026-01-02 01:00 +00:00   daily Fri 2026-01-02 00:00 +00:00
            """);
    }

    [Test]
    public void Leaked_work_is_listed()
    {
        var clock = new VirtualTimeClock();
        using (Observable.Interval(TimeSpan.FromSeconds(5), clock).Subscribe())
            FailureOf(() => clock.ShouldHaveNoPendingWork()).ShouldBe("""
                clock
                    should have no pending work
                    but had    Observable.Interval, due in 5s (Sat 2000-01-01 00:00:05 +00:00), every 5s
                    To see where each was created, set TrackOrigins on the clock.
                """);
        clock.ShouldHaveNoPendingWork();

        for (var i = 0; i < 100; i++)
            clock.Schedule(() => { });
        FailureOf(() => clock.ShouldHaveNoPendingWork()).ShouldContain("... and 90 others");
    }

    private static Recorder<string> Record(string diagram)
    {
        var clock = new VirtualTimeClock();
        var stream = clock.CreateColdObservable(Marble.Parse<string>(diagram, error: new FileNotFoundException("gone")));
        var recorder = stream.Record(clock);
        clock.RunUntilIdle();
        return recorder;
    }
}
