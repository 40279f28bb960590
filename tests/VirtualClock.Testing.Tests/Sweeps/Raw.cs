namespace VirtualClock.Testing.Tests;

/// <summary>Observables and observers with none of Rx's safety wrappers, as people write them by hand.</summary>
internal static class Raw
{
    public static IObservable<T> Create<T>(Func<IObserver<T>, IDisposable> subscribe) => new Stream<T>(subscribe);

    public static IDisposable Listen<T>(this IObservable<T> source, Action<T> next, Action<Exception> error, Action completed) =>
        source.Subscribe(new Listener<T>(next, error, completed));

    private sealed class Stream<T>(Func<IObserver<T>, IDisposable> subscribe) : IObservable<T>
    {
        public IDisposable Subscribe(IObserver<T> observer) => subscribe(observer);
    }

    private sealed class Listener<T>(Action<T> next, Action<Exception> error, Action completed) : IObserver<T>
    {
        public void OnNext(T value) => next(value);

        public void OnError(Exception exception) => error(exception);

        public void OnCompleted() => completed();
    }
}
