namespace VirtualClock.Testing.Tests;

public sealed class SourceTests
{
    private static readonly Recorded<Notification<int>>[] Script = [OnNext(150, 1), OnNext(200, 2), OnNext(250, 3), OnCompleted<int>(400)];

    private readonly Func<IObservable<int>, IObservable<int>>[] _queries =
        [source => source, source => source.Take(1), source => source.Repeat(2)];

    [Test]
    public void Start_and_the_sources_give_what_TestScheduler_gives([Values] bool hot, [Range(0, 2)] int query)
    {
        var (clock, scheduler) = (new VirtualTimeClock(), new TestScheduler());
        var ours = hot ? clock.CreateHotObservable(Script) : clock.CreateColdObservable(Script);
        var theirs = hot ? scheduler.CreateHotObservable(Script) : scheduler.CreateColdObservable(Script);

        ReactiveAssert.AreElementsEqual(
            scheduler.Start(() => _queries[query](theirs)).Messages, clock.Start(() => _queries[query](ours)).Messages);
        ours.ShouldHaveSubscriptions(theirs.Subscriptions);
    }

    [Test]
    public void Start_can_be_paused_and_its_times_set()
    {
        var clock = new VirtualTimeClock();
        var source = clock.CreateColdObservable(Script);
        var createdAt = -1L;
        var recorder = clock.Start(
            () =>
            {
                createdAt = clock.Elapsed.Ticks;
                return source;
            },
            created: 5,
            subscribed: 10,
            disposed: 220,
            paused: true);

        createdAt.ShouldBe(-1);
        clock.Scheduler.AdvanceTo(160);
        recorder.ShouldHaveValues([1]);
        clock.RunUntilIdle();

        createdAt.ShouldBe(5);
        recorder.ShouldHaveMessages([OnNext(160, 1), OnNext(210, 2)]);
        source.ShouldHaveSubscriptions([Subscribe(10, 220)]);
    }

    [Test]
    public void Start_refuses_times_out_of_order() =>
        Should.Throw<ArgumentException>(() => new VirtualTimeClock().Start(Observable.Never<int>, 500))
            .Message.ShouldContain("disposed: 2000");

    [Test]
    public void Hot_messages_in_the_past_are_ignored()
    {
        var clock = new VirtualTimeClock();
        clock.Scheduler.AdvanceTo(200);
        var recorder = clock.CreateHotObservable(Script).Record(clock);
        clock.RunUntilIdle();

        recorder.ShouldHaveMessages(Script[1..]);
    }

    [Test]
    public void A_listener_disposed_during_a_message_does_not_get_it()
    {
        var clock = new VirtualTimeClock();
        var source = clock.CreateHotObservable(Script);
        Recorder<int>? second = null;
        using var first = source.Subscribe(_ => second!.Dispose());
        second = source.Record();
        clock.RunUntilIdle();

        second.ShouldBeSilent();
    }

    [Test]
    public void Ready_made_sources_succeed_fail_or_never_end()
    {
        var clock = new VirtualTimeClock();
        var never = clock.CreateNever<int>();
        var success = clock.CreateSuccess(7, Ms(2)).Record(clock);
        var failure = clock.CreateFailure<int>(new IOException(), Ms(1)).Record(clock);
        var silence = never.Record(clock);
        clock.RunUntilIdle();

        success.ShouldMatchDiagram("--(7|)");
        failure.ShouldMatchDiagram("-#", error: typeof(IOException));
        silence.ShouldBeSilent();
        never.ShouldMatchSubscriptions(["^"]);
    }

    [Test]
    public void A_source_refuses_messages_that_it_could_not_send()
    {
        var clock = new VirtualTimeClock();
        Should.Throw<ArgumentException>(() => clock.CreateColdObservable(OnNext(-1, 1)));
        Should.Throw<ArgumentException>(() => clock.CreateHotObservable(OnNext<int>(1, value => value > 0)));
        Should.Throw<ArgumentException>(() => clock.CreateHotObservable(default(Recorded<Notification<int>>)));
    }

    [Test]
    public void Log_prints_subscriptions_values_ends_and_disposals()
    {
        using var text = new StringWriter { NewLine = "\n" };
        MarbleTest.Run(m => m.Expect(m.Cold("-a#").Log("keys", m.Clock, text).Catch(m.Cold("1s b|").Log("backup", m.Clock, text)))
            .ToBe("-a 1s b|"));

        text.ToString().TrimEnd().ShouldBe("""
                  0 ms  keys: subscribed
                  1 ms  keys: "a"
                  2 ms  keys: failed with MarbleError: error
                  2 ms  keys: disposed
                  2 ms  backup: subscribed
               1.002 s  backup: "b"
               1.003 s  backup: completed
               1.003 s  backup: disposed
            """);
    }

    [Test]
    public void Log_numbers_further_subscriptions()
    {
        using var text = new StringWriter();
        MarbleTest.Run(m => m.Expect(m.Cold("-|").Log("job", m.Clock, text).Repeat(2)).ToBe("--|"));

        text.ToString().ShouldContain("1 ms  job#2: subscribed");
    }
}
