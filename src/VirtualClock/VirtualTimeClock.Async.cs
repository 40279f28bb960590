namespace VirtualClock;

// Exact virtual time for async code.
public sealed partial class VirtualTimeClock
{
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

    internal Holds Holds { get; }

    /// <summary>
    /// Runs async code in virtual time. Time moves only when all work that the body started is idle, on the thread pool too, and then
    /// goes straight to the next timer. Returns once the body has finished and that work is idle; later timers stay pending.
    /// </summary>
    /// <remarks>
    /// The body runs on the thread pool. It may call <see cref="Advance"/> and its relatives, which then wait for idleness around each
    /// callback. Real I/O and raw threads are not seen: put a <see cref="Hold"/> around them. The exception of the body, of a callback
    /// or of an <c>async void</c> method is rethrown as it is.
    /// </remarks>
    /// <exception cref="RunStalledException">Nothing happened for the <see cref="StallTimeout"/>.</exception>
    /// <exception cref="StepBudgetExceededException">Timers keep firing and the body does not finish.</exception>
    /// <exception cref="AggregateException">A task that the body started threw, and was abandoned without being awaited.</exception>
    /// <exception cref="InvalidOperationException">This clock is already inside a run or one of its callbacks.</exception>
    /// <exception cref="NotSupportedException">The runtime does not report its work, as when event sources are switched off.</exception>
    public void Run(Func<Task> body) => Execute(body);

    /// <inheritdoc cref="Run"/>
    /// <returns>The body's result.</returns>
    public T Run<T>(Func<Task<T>> body) => ((Task<T>)Execute(body)).Result;

    /// <summary>
    /// Inside <see cref="Run"/>, completes when everything due now has happened and all other work is idle. Moves no time.
    /// </summary>
    /// <exception cref="InvalidOperationException">This clock is not inside <see cref="Run"/>.</exception>
    public Task SettleAsync() => Driver.Run?.SettleAsync() ?? throw new InvalidOperationException(
        "SettleAsync works only inside clock.Run. Outside it, Advance(TimeSpan.Zero) runs the callbacks that are due.");

    /// <summary>
    /// Stops <see cref="Run"/> from moving time by itself until the result is disposed. Use it around real I/O, during which all work
    /// looks idle. Holds may overlap, and an explicit advance still moves time.
    /// </summary>
    public IDisposable Hold() => Holds.Take();

    private Task Execute(Func<Task> body)
    {
        ArgumentNullException.ThrowIfNull(body);
        TrackingCheck.Ensure();
        return new AsyncRun(this).Execute(body);
    }
}
