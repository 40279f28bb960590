namespace VirtualClock.Ambient.Tests;

public class WaitTests
{
    private const int HourInMs = 3_600_000;

    private static readonly Dictionary<string, Func<Task>> HourLong = new()
    {
        ["Delay(span)"] = () => Task.Delay(Hour),
        ["Delay(ms)"] = () => Task.Delay(HourInMs),
        ["Delay(span, token)"] = () => Task.Delay(Hour, CancellationToken.None),
        ["Delay(ms, token)"] = () => Task.Delay(HourInMs, CancellationToken.None),
        ["Delay on the pool"] = () => Task.Run(async () => await Task.Delay(Hour).ConfigureAwait(false)),
        ["WaitAsync"] = () => TimesOut(((Task)Endless).WaitAsync(Hour)),
        ["WaitAsync(token)"] = () => TimesOut(((Task)Endless).WaitAsync(Hour, CancellationToken.None)),
        ["WaitAsync<T>"] = () => TimesOut(Endless.WaitAsync(Hour)),
        ["WaitAsync<T>(token)"] = () => TimesOut(Endless.WaitAsync(Hour, CancellationToken.None)),
        ["Semaphore(span)"] = async () => (await new SemaphoreSlim(0).WaitAsync(Hour)).ShouldBeFalse(),
        ["Semaphore(ms)"] = async () => (await new SemaphoreSlim(0).WaitAsync(HourInMs)).ShouldBeFalse(),
        ["Semaphore(span, token)"] = async () => (await new SemaphoreSlim(0).WaitAsync(Hour, CancellationToken.None)).ShouldBeFalse(),
        ["Semaphore(ms, token)"] = async () => (await new SemaphoreSlim(0).WaitAsync(HourInMs, CancellationToken.None)).ShouldBeFalse(),
        ["Sleep(span)"] = () => Task.Run(() => Thread.Sleep(Hour)),
        ["Sleep(ms)"] = () => Task.Run(() => Thread.Sleep(HourInMs)),
        ["Sleep, long-running"] = () => Task.Factory.StartNew(() => Thread.Sleep(Hour), TaskCreationOptions.LongRunning),
        ["Delay.Wait, long-running"] = () => Task.Factory.StartNew(() => Task.Delay(Hour).Wait(), TaskCreationOptions.LongRunning),
        ["Source(span)"] = () => Cancelled(new(Hour)),
        ["Source(ms)"] = () => Cancelled(new(HourInMs)),
        ["Source's subclass"] = () => Cancelled(new OwnSource(Hour)),
        ["CancelAfter(span)"] = () => Cancelled(new(), source => source.CancelAfter(Hour)),
        ["CancelAfter(ms)"] = () => Cancelled(new(), source => source.CancelAfter(HourInMs)),
        ["CancelAfter again"] = () => Cancelled(new(Minute), source => source.CancelAfter(Hour)),
        ["CancelAfter, linked"] = () => Cancelled(
            CancellationTokenSource.CreateLinkedTokenSource(new CancellationTokenSource().Token), source => source.CancelAfter(Hour)),
        ["HttpClient.Timeout"] = async () =>
        {
            using var client = new HttpClient(new SilentHandler()) { Timeout = Hour };
            (await Failure(client.GetAsync("http://localhost/"))).InnerException.ShouldBeOfType<TimeoutException>();
        },
    };

    private static IEnumerable<string> Kinds => HourLong.Keys;

    private static Task<int> Endless => new TaskCompletionSource<int>().Task;

    [TestCaseSource(nameof(Kinds))]
    public void A_wait_takes_exactly_its_virtual_time(string kind) => TimeOf(HourLong[kind]).ShouldBe(Hour);

    [Test]
    public void A_loop_that_waits_for_the_rest_of_a_span_ends() => TimeOf(async () =>
    {
        for (var end = DateTime.UtcNow.AddTicks(15_000); DateTime.UtcNow < end;)
            await Task.Delay(end - DateTime.UtcNow);
    }).ShouldBe(TimeSpan.FromMilliseconds(2));

    [Test]
    public void Bad_arguments_throw_what_they_always_do() => InRun(_ =>
    {
        Should.Throw<ArgumentOutOfRangeException>(() => { Task.Delay(-2); }).ParamName.ShouldBe("millisecondsDelay");
        Should.Throw<ArgumentOutOfRangeException>(() => { Task.Delay(TimeSpan.FromDays(50)); }).ParamName.ShouldBe("delay");
        Should.Throw<ArgumentOutOfRangeException>(() => Thread.Sleep(TimeSpan.FromDays(30)));
        Should.Throw<ArgumentOutOfRangeException>(() => new Timer(_ => { }, null, -2, 0)).ParamName.ShouldBe("dueTime");
        Should.Throw<ArgumentOutOfRangeException>(() => new Timer(_ => { }, null, 0, long.MaxValue)).ParamName.ShouldBe("period");
        Should.Throw<ArgumentNullException>(() => new Timer(null!));
        var source = new CancellationTokenSource();
        source.Dispose();
        Should.Throw<ObjectDisposedException>(() => source.CancelAfter(Hour));
    });

    [Test]
    public void A_semaphore_keeps_its_count_whatever_ends_the_wait() => TimeOf(async () =>
    {
        using var semaphore = new SemaphoreSlim(1);
        using var source = new CancellationTokenSource(Minute * 2);
        (await semaphore.WaitAsync(Hour)).ShouldBeTrue();
        var (early, cancelled, patient) = (semaphore.WaitAsync(Minute), semaphore.WaitAsync(Hour, source.Token), semaphore.WaitAsync(Hour));

        await Task.Delay(Minute * 3);
        semaphore.Release();

        (await early, await patient, semaphore.CurrentCount).ShouldBe((false, true, 0));
        (await Failure(cancelled)).ShouldBeAssignableTo<OperationCanceledException>()!.CancellationToken.ShouldBe(source.Token);
    }).ShouldBe(Minute * 3);

    [Test]
    public void A_source_from_outside_times_out_virtually_once_it_is_set_inside()
    {
        var source = new CancellationTokenSource(Hour * 5);

        TimeOf(() => Cancelled(source, _ => source.CancelAfter(Hour))).ShouldBe(Hour);
    }

    [Test]
    public void A_source_keeps_a_clock_that_it_was_given() => InRun(clock =>
    {
        var other = new VirtualTimeClock();
        using var source = new CancellationTokenSource(Hour, other);
        source.CancelAfter(Minute);

        (clock.Pending.Count, other.Pending.Count).ShouldBe((0, 1));
    });

    [Test]
    public void A_source_that_is_reset_or_disposed_leaves_no_timer() => InRun(clock =>
    {
        using var reset = new CancellationTokenSource(Minute);
        var disposed = new CancellationTokenSource();
        disposed.CancelAfter(Hour);
        clock.Pending.Select(work => work.Name).ShouldBe(["CancellationTokenSource", "CancellationTokenSource"]);

        reset.TryReset().ShouldBeTrue();
        disposed.Dispose();

        clock.Pending.ShouldBeEmpty();
    });

    [Test]
    public void Sleepers_wake_side_by_side_at_their_own_times() => TimeOf(async () =>
    {
        var start = DateTime.UtcNow;
        var woken = await Task.WhenAll(Enumerable.Range(1, 5).Select(minutes => Task.Run(() =>
        {
            Thread.Sleep(Minute * minutes);
            Thread.Sleep(Second);
            return (DateTime.UtcNow - start).TotalSeconds;
        })));
        woken.ShouldBe([61, 121, 181, 241, 301]);
    }).ShouldBe(Second * 301);

    [Test]
    public void A_timer_callback_may_sleep() => TimeOf(async () =>
    {
        var done = new TaskCompletionSource();
        using var timer = new Timer(
            _ =>
            {
                Thread.Sleep(Minute);
                done.SetResult();
            },
            null,
            Minute,
            Never);
        await done.Task;
    }).ShouldBe(Minute * 2);

    private static async Task<Exception> Failure(Task task)
    {
        try
        {
            await task;
        }
        catch (Exception error)
        {
            return error;
        }
        throw new ShouldAssertException("The task should have failed.");
    }

    private static async Task TimesOut(Task task) => (await Failure(task)).ShouldBeOfType<TimeoutException>();

    private static async Task Cancelled(CancellationTokenSource source, Action<CancellationTokenSource>? prepare = null)
    {
        using (source)
        {
            prepare?.Invoke(source);
            await Task.Delay(Never, source.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private sealed class OwnSource(TimeSpan delay) : CancellationTokenSource(delay);

    private sealed class SilentHandler : HttpMessageHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            await Task.Delay(Never, cancellationToken);
            return new();
        }
    }
}
