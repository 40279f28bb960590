using System.Reactive;

namespace VirtualClock.Testing;

/// <summary>One subscription to a marble test's source.</summary>
/// <param name="source">What a failure calls the source.</param>
/// <param name="subscriber">Who subscribed.</param>
internal abstract class SourceLink(Func<string> source, Party subscriber)
{
    public string Source => source();

    public Party Subscriber => subscriber;

    /// <summary>Whether it was disposed, or the source has sent its end, after which nothing is left to let go of.</summary>
    public bool IsOver { get; set; }
}

/// <summary>Passes a source's events on, in its subscriber's name, and sees what is thrown back.</summary>
internal sealed class SourceLink<T>(Func<string> source, Party subscriber, IObserver<T> observer, ContractWatch contract)
    : SourceLink(source, subscriber), IObserver<T>
{
    /// <summary>Whether to act in the subscriber's name even if no stream is under contract. An ordinary test saves that cost.</summary>
    public bool AlwaysActs { get; init; }

    public void OnNext(T value) => Send(NotificationKind.OnNext, value, null);

    public void OnError(Exception error) => Send(NotificationKind.OnError, default, error);

    public void OnCompleted() => Send(NotificationKind.OnCompleted, default, null);

    private void Send(NotificationKind kind, T? value, Exception? error)
    {
        IsOver |= kind != NotificationKind.OnNext;
        using var acting = AlwaysActs || contract.IsWanted ? Subscriber.Act() : default;
        try
        {
            if (kind == NotificationKind.OnNext)
                observer.OnNext(value!);
            else if (kind == NotificationKind.OnError)
                observer.OnError(error!);
            else
                observer.OnCompleted();
        }
        catch (Exception thrown) when (contract.Answerable(Subscriber)?.Catches(thrown, $"the {kind} call of {Source}") == true)
        {
            // The verdict tells of it.
        }
    }
}
