using System.Reactive;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>Plays its messages to each subscriber, timed from the moment of subscribing.</summary>
internal sealed class ColdSource<T> : TestSource<T>
{
    public ColdSource(VirtualTimeClock clock, IEnumerable<Recorded<Notification<T>>> messages, SourceHost? host = null)
        : base(clock, messages, host)
    {
        if (Messages is [{ Time: < 0 } first, ..])
        {
            throw new ArgumentException(
                $"A cold source's times count from subscribing, so none can be {Durations.Say(first.Time)}.", nameof(messages));
        }
    }

    /// <summary>Gives the messages for a subscriber that comes now, where the length of a frame depends on the date.</summary>
    public Func<IEnumerable<Recorded<Notification<T>>>>? Retime { get; init; }

    /// <summary>How many of the first messages are sent before Subscribe returns.</summary>
    public int SentInSubscribe { get; init; }

    protected override IDisposable Connect(IObserver<T> observer)
    {
        List<Recorded<Notification<T>>> messages = [.. Retime?.Invoke() ?? Messages];
        for (var i = 0; i < SentInSubscribe; i++)
            messages[i].Value.Accept(observer);
        messages.RemoveRange(0, SentInSubscribe);
        return Play(messages, Clock.Elapsed.Ticks, notification => notification.Accept(observer));
    }
}
