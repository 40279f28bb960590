using System.Reactive.Concurrency;
using System.Reactive.Subjects;

namespace VirtualClock.Testing.Tests;

public sealed class RecorderTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Test]
    public async Task It_waits_for_a_stream_on_other_threads()
    {
        var numbers = Observable.Range(0, 1000, ThreadPoolScheduler.Instance);
        var failing = Observable.Throw<int>(new IOException(), ThreadPoolScheduler.Instance);

        numbers.Record().WaitForCompletion(Patience).ShouldBe(Enumerable.Range(0, 1000));
        numbers.Concat(Observable.Never<int>()).Record().WaitForValues(3, Patience).ShouldBe([0, 1, 2]);
        failing.Record().WaitForError(Patience).ShouldBeOfType<IOException>();
        (await numbers.Record().WaitForCompletionAsync(Patience)).Count.ShouldBe(1000);
        (await numbers.Record().WaitForValuesAsync(2, Patience)).ShouldBe([0, 1]);
        (await failing.Record().WaitForErrorAsync(Patience)).ShouldBeOfType<IOException>();
    }

    [Test]
    public async Task A_wait_that_runs_out_shows_what_arrived()
    {
        var prices = Observable.Never<int>().StartWith(1, 2);
        using var recorder = prices.Record();

        FailureOf(() => recorder.WaitForValues(3, Ms(1))).ShouldBe("""
            prices
                should send 3 values within 1 ms of real time
                but had    1
                           2
            """);
        FailureOf(() => recorder.WaitForCompletion(TimeSpan.Zero));
        FailureOf(() => recorder.WaitForError(TimeSpan.Zero));
        await Assert.ThatAsync(() => recorder.WaitForCompletionAsync(Ms(1)), Throws.TypeOf<ShouldAssertException>());
    }

    [Test]
    public void A_wait_fails_at_once_if_the_stream_ends_another_way()
    {
        FailureOf(() => Observable.Return(1).Record().WaitForValues(2, Timeout.InfiniteTimeSpan)).ShouldContain("should send 2 values");
        FailureOf(() => Observable.Return(1).Record().WaitForError(Timeout.InfiniteTimeSpan)).ShouldContain("should fail");
        FailureOf(() => Observable.Throw<int>(new IOException("full")).Record().WaitForCompletion(Timeout.InfiniteTimeSpan))
            .ShouldContain("IOException: full");
    }

    [Test]
    public async Task A_wait_can_be_cancelled() => await Assert.ThatAsync(
        () => Observable.Never<int>().Record().WaitForCompletionAsync(Patience, new CancellationToken(true)),
        Throws.InstanceOf<OperationCanceledException>());

    [Test]
    public void Waiting_on_a_virtual_clock_is_explained()
    {
        var clock = new VirtualTimeClock();
        FailureOf(() => clock.CreateSuccess(1, Ms(1)).Record(clock).WaitForCompletion(TimeSpan.Zero)).ShouldContain("advance it instead");
    }

    [Test]
    public void Many_threads_lose_nothing()
    {
        using var subject = new Subject<int>();
        using var recorder = subject.Synchronize().Record();
        Parallel.For(0, 20_000, subject.OnNext);

        recorder.Values.Order().SequenceEqual(Enumerable.Range(0, 20_000)).ShouldBeTrue();
    }

    [Test]
    public void Disposing_unsubscribes_and_keeps_what_came()
    {
        using var subject = new BehaviorSubject<int>(1);
        var recorder = subject.Record();
        recorder.Dispose();
        subject.OnNext(2);

        recorder.Values.ShouldBe([1]);
    }

    [Test]
    public void An_event_after_the_end_fails_every_assertion_or_else_the_disposal()
    {
        static Recorder<int> Broken()
        {
            var observer = new VirtualTimeClock().CreateObserver<int>();
            observer.OnCompleted();
            observer.OnNext(1);
            return observer;
        }

        var asserted = Broken();
        FailureOf(() => asserted.ShouldHaveValues([1])).ShouldBe("""
            asserted
                should keep the Rx contract
                but had    completion at 0 ms
                           1 at 0 ms
                Nothing may follow the end, but 1 came after completion.
            """);
        asserted.Dispose();
        FailureOf(() => Broken().WaitForCompletion()).ShouldContain("Rx contract");
        FailureOf(Broken().Dispose).ShouldContain("Rx contract");
    }

    [Test]
    public void Overlapping_calls_are_reported()
    {
        var clock = new InterruptingClock();
        var recorder = Observable.Never<int>().Record(clock);
        clock.OnNextReading = () => recorder.OnNext(2);
        recorder.OnNext(1);

        FailureOf(() => recorder.ShouldNotHaveEnded()).ShouldContain("Two calls overlapped");
    }

    // The recorder reads its clock in the middle of a call, which is the one place where a test can start a second call.
    private sealed class InterruptingClock : HistoricalScheduler, IStopwatch
    {
        public Action? OnNextReading { get; set; }

        public TimeSpan Elapsed
        {
            get
            {
                (var action, OnNextReading) = (OnNextReading, null);
                action?.Invoke();
                return TimeSpan.Zero;
            }
        }

        protected override object? GetService(Type serviceType) => serviceType == typeof(IStopwatchProvider) ? new Provider(this) : null;

        private sealed class Provider(IStopwatch stopwatch) : IStopwatchProvider
        {
            public IStopwatch StartStopwatch() => stopwatch;
        }
    }
}
