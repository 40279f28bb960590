using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing.Tests;

/// <summary>Mistakes that people make in operators of their own.</summary>
public enum Mistake
{
    None,
    DebounceLosesLastValue,
    DebounceKeepsOldTimer,
    DebounceLeavesTimer,
    DebounceIgnoresErrors,
    DebounceFlushesTwice,
    TakeStaysSubscribed,
    TakeMissesEndDuringSubscribe,
    TakeCompletesTwice,
    TakeCompletesAfterDisposal,
    ThrottleFirstIsOffAtTheEdge,
    ThrottleFirstSharesState,
    TimeoutKeepsFirstDeadline,
    DelayReversesBursts,
    DelayCompletesEarly,
    SampleRepeatsValue,
    SampleNeverStopsTicking,
    MergeCompletesWithFirst,
    MergeCountsWhileSubscribing,
    SwitchKeepsOldInner,
    SwitchCompletesWithOuter,
    DistinctDropsFirstDefault,
    SelectLetsSelectorThrow,
    SequenceIgnoresToken,
    SequenceLeavesTimerOnBreak,
    AsyncSelectLosesOrder,
}

/// <summary>Operators that are right, but for the one mistake that they are told to make.</summary>
internal sealed class HandWritten(Mistake mistake, VirtualTimeClock clock)
{
    private DateTimeOffset? _sharedLast;

    public IObservable<T> Debounce<T>(IObservable<T> source, TimeSpan pause) => Observable.Create<T>(observer =>
    {
        var (timer, waiting) = (new SerialDisposable(), new List<T>());
        void Flush()
        {
            waiting.ForEach(observer.OnNext);
            if (mistake != Mistake.DebounceFlushesTwice)
                waiting.Clear();
        }
        void Next(T value)
        {
            waiting = [value];
            if (mistake == Mistake.DebounceKeepsOldTimer)
                clock.Schedule(pause, Flush);
            else
                timer.Disposable = clock.Schedule(pause, Flush);
        }
        void Complete()
        {
            if (mistake != Mistake.DebounceLosesLastValue)
                Flush();
            observer.OnCompleted();
        }
        var input = mistake == Mistake.DebounceIgnoresErrors
            ? source.Subscribe(Next, Complete)
            : source.Subscribe(Next, observer.OnError, Complete);
        return mistake == Mistake.DebounceLeavesTimer ? input : new CompositeDisposable(input, timer);
    });

    public IObservable<T> Take<T>(IObservable<T> source, int count) => Raw.Create<T>(observer =>
    {
        var (input, left, isDone, isDisposed) = (new SerialDisposable(), count, false, false);
        void End(Action send)
        {
            if ((isDone && mistake != Mistake.TakeCompletesTwice) || (isDisposed && mistake != Mistake.TakeCompletesAfterDisposal))
                return;
            isDone = true;
            send();
            if (mistake == Mistake.TakeMissesEndDuringSubscribe)
                input.Disposable?.Dispose();
            else if (mistake != Mistake.TakeStaysSubscribed)
                input.Dispose();
        }
        void Next(T value)
        {
            if (isDone)
                return;
            observer.OnNext(value);
            if (--left == 0)
                End(observer.OnCompleted);
        }
        input.Disposable = source.Listen(Next, error => End(() => observer.OnError(error)), () => End(observer.OnCompleted));
        return new CompositeDisposable(Disposable.Create(() => isDisposed = true), input);
    });

    public IObservable<T> ThrottleFirst<T>(IObservable<T> source, TimeSpan pause) => Observable.Defer(() =>
    {
        DateTimeOffset? own = null;
        return source.Where(_ =>
        {
            ref var last = ref mistake == Mistake.ThrottleFirstSharesState ? ref _sharedLast : ref own;
            if (clock.Now - last < pause || (mistake == Mistake.ThrottleFirstIsOffAtTheEdge && clock.Now - last == pause))
                return false;
            last = clock.Now;
            return true;
        });
    });

    // Rx's own sets its timer first and subscribes then.
    public IObservable<T> Timeout<T>(IObservable<T> source, TimeSpan limit) => Observable.Create<T>(observer =>
    {
        var timer = new SerialDisposable();
        void Arm() => timer.Disposable = clock.Schedule(limit, () => observer.OnError(new TimeoutException()));
        var input = source.Do(_ =>
        {
            if (mistake != Mistake.TimeoutKeepsFirstDeadline)
                Arm();
        }).Subscribe(observer);
        Arm();
        return new CompositeDisposable(input, timer);
    });

    public IObservable<T> Delay<T>(IObservable<T> source, TimeSpan delay) => Observable.Create<T>(observer =>
    {
        var (timers, waiting) = (new CompositeDisposable(), new List<(DateTimeOffset Time, T Value)>());
        void Send()
        {
            var index = mistake == Mistake.DelayReversesBursts ? waiting.FindLastIndex(each => each.Time == waiting[0].Time) : 0;
            observer.OnNext(waiting[index].Value);
            waiting.RemoveAt(index);
        }
        void Next(T value)
        {
            waiting.Add((clock.Now, value));
            timers.Add(clock.Schedule(delay, Send));
        }
        var wait = mistake == Mistake.DelayCompletesEarly ? TimeSpan.Zero : delay;
        timers.Add(source.Subscribe(Next, observer.OnError, () => timers.Add(clock.Schedule(wait, observer.OnCompleted))));
        return timers;
    });

    public IObservable<T> Sample<T>(IObservable<T> source, TimeSpan period) => Observable.Create<T>(observer =>
    {
        var (latest, hasEnded) = (new List<T>(), false);
        var ticks = clock.SchedulePeriodic(period, () =>
        {
            latest.ForEach(observer.OnNext);
            if (mistake != Mistake.SampleRepeatsValue)
                latest = [];
            if (hasEnded)
                observer.OnCompleted();
        });
        var input = source.Subscribe(value => latest = [value], observer.OnError, () => hasEnded = true);
        return mistake == Mistake.SampleNeverStopsTicking ? input : new CompositeDisposable(input, ticks);
    });

    public IObservable<T> Merge<T>(params IObservable<T>[] sources) => Observable.Create<T>(observer =>
    {
        var (inputs, open) = (new CompositeDisposable(), mistake == Mistake.MergeCountsWhileSubscribing ? 0 : sources.Length);
        foreach (var source in sources)
        {
            open += mistake == Mistake.MergeCountsWhileSubscribing ? 1 : 0;
            inputs.Add(source.Subscribe(observer.OnNext, observer.OnError, () =>
            {
                if (--open == 0 || mistake == Mistake.MergeCompletesWithFirst)
                    observer.OnCompleted();
            }));
        }
        return inputs;
    });

    public IObservable<T> Switch<T>(IObservable<IObservable<T>> source) => Observable.Create<T>(observer =>
    {
        var (all, isInnerOpen, isOuterOpen) = (new CompositeDisposable(), false, true);
        IDisposable? latest = null;
        void CompleteIfDone()
        {
            if (!isOuterOpen && (!isInnerOpen || mistake == Mistake.SwitchCompletesWithOuter))
                observer.OnCompleted();
        }
        void Next(IObservable<T> inner)
        {
            if (mistake != Mistake.SwitchKeepsOldInner)
                latest?.Dispose();
            isInnerOpen = true;
            all.Add(latest = inner.Subscribe(observer.OnNext, observer.OnError, () =>
            {
                isInnerOpen = false;
                CompleteIfDone();
            }));
        }
        all.Add(source.Subscribe(Next, observer.OnError, () =>
        {
            isOuterOpen = false;
            CompleteIfDone();
        }));
        return all;
    });

    public IObservable<int> DistinctUntilChanged(IObservable<int> source) => Observable.Defer(() =>
    {
        int? last = mistake == Mistake.DistinctDropsFirstDefault ? 0 : null;
        return source.Where(value => last != (last = value));
    });

    public IObservable<int> Select(IObservable<int> source, Func<int, int> selector) => Observable.Create<int>(observer => source.Subscribe(
        value =>
        {
            try
            {
                observer.OnNext(selector(value));
            }
            catch (DivideByZeroException error) when (mistake != Mistake.SelectLetsSelectorThrow)
            {
                observer.OnError(error);
            }
        },
        observer.OnError,
        observer.OnCompleted));

    public IObservable<int> SelectInOrder(IObservable<int> source)
    {
        var calls = source.Select(value => Observable.FromAsync(() => Task.Run(() => value)));
        return mistake == Mistake.AsyncSelectLosesOrder ? calls.Merge() : calls.Concat();
    }

    public async IAsyncEnumerable<T> Paced<T>(
        IAsyncEnumerable<T> source, TimeSpan pause, [EnumeratorCancellation] CancellationToken token = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(token);
        _ = Task.Delay(TimeSpan.FromSeconds(1), clock, mistake == Mistake.SequenceLeavesTimerOnBreak ? token : stop.Token);
        try
        {
            await foreach (var value in source.WithCancellation(mistake == Mistake.SequenceIgnoresToken ? default : token))
            {
                yield return value;
                await Task.Delay(pause, clock, token);
            }
        }
        finally
        {
            await stop.CancelAsync();
        }
    }
}
