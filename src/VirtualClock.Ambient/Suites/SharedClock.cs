using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace VirtualClock.Ambient;

/// <summary>The clock of a fixture that tests share. They take it one at a time, and its timers stand still between them.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore never makes a wait handle.")]
internal sealed class SharedClock
{
    private static readonly ConcurrentDictionary<object, SharedClock> ByScope = [];

    private readonly SemaphoreSlim _turn = new(1);
    private readonly object _scope;

    private SharedClock(object scope, string name, ClockOptions options) =>
        (_scope, Name, Options, Clock) = (scope, name, options, options.NewClock(name, ClockOptions.Seeds.First()));

    public string Name { get; }

    public ClockOptions Options { get; }

    public VirtualTimeClock Clock { get; }

    /// <summary>The clock of the first of these scopes that has one.</summary>
    public static SharedClock? Of(params object?[] scopes) =>
        scopes.OfType<object>().Select(scope => ByScope.GetValueOrDefault(scope)).FirstOrDefault(shared => shared is not null);

    /// <summary>A clock for a scope's fixtures, or null if they are on real time. A class shares the clock of its collection.</summary>
    /// <param name="scope">What stands for the class or the collection.</param>
    /// <param name="name">What a failure calls it.</param>
    /// <param name="options">Its options.</param>
    /// <param name="outerScope">The collection of a class.</param>
    public static SharedClock? Open(object scope, string name, ClockOptions? options, object? outerScope = null) =>
        options is null ? null : ByScope[scope] = Of(outerScope) ?? new(scope, name, options);

    /// <summary>Ends a scope. If the clock was made for it, what the fixtures have left goes on in real time.</summary>
    public void Close(object scope)
    {
        ByScope.TryRemove(scope, out _);
        if (scope.Equals(_scope))
            OtherTimers.LetGo(Clock, Name);
    }

    public IDisposable Take()
    {
        _turn.Wait();
        return System.Reactive.Disposables.Disposable.Create(() => _turn.Release());
    }

    public async Task<IDisposable> TakeAsync()
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        return System.Reactive.Disposables.Disposable.Create(() => _turn.Release());
    }

    /// <summary>Builds or disposes fixtures on the calling thread.</summary>
    public void Run(Action work)
    {
        using var turn = Take();
        PlainRun.Execute(Clock, Name, work);
    }

    /// <summary>Builds or disposes fixtures.</summary>
    public async Task<T> RunAsync<T>(Func<Task<T>> work)
    {
        using var turn = await TakeAsync().ConfigureAwait(false);
        return await Clock.RunAsync(work).ConfigureAwait(false);
    }

    /// <summary>Disposes a scope's fixtures, and ends the scope.</summary>
    public async Task<T> RunLastAsync<T>(object scope, Func<Task<T>> work)
    {
        try
        {
            return await RunAsync(work).ConfigureAwait(false);
        }
        finally
        {
            Close(scope);
        }
    }
}
