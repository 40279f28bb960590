namespace VirtualClock;

// Exact virtual time for async code.
public sealed partial class VirtualTimeClock
{
    /// <summary>
    /// Whether runs can order their work on this runtime. If not, every run behaves as with <see cref="AllowParallelism"/>.
    /// </summary>
    public static bool CanOrderWork => Tracking.TryStart() && Tracking.Pool is not null;

    /// <summary>
    /// How much real time <see cref="Run"/> may go without progress before it throws <see cref="RunStalledException"/>. Five seconds
    /// by default; <see cref="Timeout.InfiniteTimeSpan"/> for no limit. There is no limit under a debugger.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is zero, negative or more than a day.</exception>
    public TimeSpan StallTimeout
    {
        get => Driver.StallTimeout;
        set => Driver.StallTimeout = value == Timeout.InfiniteTimeSpan || (value > TimeSpan.Zero && value <= TimeSpan.FromDays(1))
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(StallTimeout), value, "Write a span above zero and up to a day, or Timeout.InfiniteTimeSpan.");
    }

    /// <summary>
    /// Whether <see cref="Run"/> passes although a task that it started threw and was abandoned without being awaited. False by default.
    /// </summary>
    public bool IgnoreUnobservedExceptions { get; set; }

    /// <summary>
    /// Whether a run's work goes in parallel on the thread pool, in any order. False by default: one piece runs at a time, so that a
    /// run repeats exactly. Timestamps are exact either way. Set it before the run.
    /// </summary>
    public bool AllowParallelism { get; set; }

    /// <summary>
    /// Whether a marble test, a sweep or an assertion passes although the stream under test waits on real time or on another clock.
    /// False by default.
    /// </summary>
    public bool AllowRealTimers { get; set; }

    /// <summary>
    /// Whether the work of every run on this clock so far went in one order that will repeat. It turns false when work starts beside
    /// a piece that blocks unseen, when real I/O or another thread resumes work, and when work is not ordered at all.
    /// </summary>
    public bool IsRepeatable => Disorder == Disorder.None;

    internal Disorder Disorder { get; set; }

    internal Holds Holds { get; }

    internal Leftovers Leftovers => field ?? Interlocked.CompareExchange(ref field, new Leftovers(), null) ?? field;

    internal Strays Strays => field ?? Interlocked.CompareExchange(ref field, new Strays(this), null) ?? field;

    /// <summary>
    /// Runs async code in virtual time. Time moves only when all work that the body started is idle, on the thread pool too, and then
    /// goes straight to the next timer. Returns once the body has finished and that work is idle; later timers stay pending.
    /// </summary>
    /// <remarks>
    /// One piece of work runs at a time, the oldest first, and none on the calling thread. The body may call <see cref="Advance"/> and its
    /// relatives, which then wait for idleness around each callback. Without VirtualClock.Ambient, real I/O and raw threads are not
    /// seen: put a <see cref="Hold"/> around them.
    /// The exception of the body, of a callback or of an <c>async void</c> method is rethrown as it is.
    /// </remarks>
    /// <exception cref="RunStalledException">Nothing happened for the <see cref="StallTimeout"/>, or work is in a deadlock.</exception>
    /// <exception cref="StepBudgetExceededException">Timers keep firing and the body does not finish.</exception>
    /// <exception cref="AggregateException">A task that the body started threw, and was abandoned without being awaited.</exception>
    /// <exception cref="InvalidOperationException">This clock is already inside a run or one of its callbacks.</exception>
    /// <exception cref="NotSupportedException">The runtime does not report its work, as when event sources are switched off.</exception>
    public void Run(Func<Task> body) => Execute(body);

    /// <inheritdoc cref="Run"/>
    /// <returns>The body's result.</returns>
    public T Run<T>(Func<Task<T>> body) => ((Task<T>)Execute(body)).Result;

    /// <summary>The same as <see cref="Run"/>, without holding a thread while it waits.</summary>
    /// <param name="body">The code to run.</param>
    /// <param name="cancellationToken">Fails the run with an <see cref="OperationCanceledException"/>, and stops its work.</param>
    /// <inheritdoc cref="Run"/>
    public Task RunAsync(Func<Task> body, CancellationToken cancellationToken = default) =>
        IsInOwnTest(body) ? body().WaitAsync(cancellationToken) : NewRun(body).ExecuteAsync(body, cancellationToken);

    /// <inheritdoc cref="RunAsync"/>
    /// <returns>The body's result.</returns>
    public async Task<T> RunAsync<T>(Func<Task<T>> body, CancellationToken cancellationToken = default) => IsInOwnTest(body)
        ? await body().WaitAsync(cancellationToken).ConfigureAwait(false)
        : ((Task<T>)await NewRun(body).ExecuteAsync(body, cancellationToken).ConfigureAwait(false)).Result;

    /// <summary>
    /// Inside <see cref="Run"/>, completes when everything due now has happened and all other work is idle. Moves no time.
    /// </summary>
    /// <exception cref="InvalidOperationException">This clock is not inside <see cref="Run"/>.</exception>
    public Task SettleAsync() =>
        Driver.Run is { } run && (run.PlainBody is null || IsTests) ? run.SettleAsync() : throw new InvalidOperationException(
            "SettleAsync works only inside clock.Run. Outside it, Advance(TimeSpan.Zero) runs the callbacks that are due.");

    /// <summary>
    /// Stops <see cref="Run"/> from moving time by itself until the result is disposed. Use it around real I/O, during which all work
    /// looks idle. Holds may overlap, and an explicit advance still moves time.
    /// </summary>
    public IDisposable Hold() => Holds.Take();

    private Task Execute(Func<Task> body)
    {
        if (IsInOwnTest(body))
        {
            var task = body();
            task.GetAwaiter().GetResult();
            return task;
        }
        return Driver is { Plain: { IsBody: true } plain, IsInCallback: false }
            ? plain.Around(() => NewRun(body).Execute(body))
            : NewRun(body).Execute(body);
    }

    // A helper may call Run on the clock that it is given, and under [VirtualTime] the whole test is that clock's run.
    private bool IsInOwnTest(Func<Task>? body) => IsTests && body is not null && RunFlow.Owner?.Run?.Clock == this;

    private AsyncRun NewRun(Func<Task> body)
    {
        ArgumentNullException.ThrowIfNull(body);
        CurrentRun.BeforeEach?.Invoke();
        Tracking.Start();
        return new AsyncRun(this);
    }
}
