using System.Reactive;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>A notification at a time, whatever the stream's type. Value is the exception for an error.</summary>
internal readonly record struct Signal(long Time, NotificationKind Kind, object? Value = null)
{
    public static Signal Of<T>(Recorded<Notification<T>> message, long origin = 0) => new(
        message.Time - origin, message.Value.Kind, message.Value.HasValue ? message.Value.Value : message.Value.Exception);

    /// <summary>The messages as a diagram can hold them, timed from the origin.</summary>
    /// <exception cref="ArgumentException">Their times are out of order or out of range.</exception>
    public static List<Signal> InOrder<T>(IEnumerable<Recorded<Notification<T>>> messages, long origin, string parameter)
    {
        List<Signal> signals = [];
        foreach (var message in messages)
        {
            var signal = Of(message, origin);
            var problem = Int128.Abs((Int128)message.Time - origin) > Mark.MaxTime / 2 ? "is too far from the start for a diagram"
                : signals is [.., var last] && last.Time > signal.Time ? "is earlier than the one before it: sort the messages by time"
                : null;
            signals.Add(problem is null
                ? signal
                : throw new ArgumentException($"The message at {Durations.Say(message.Time)} {problem}.", parameter));
        }
        return signals;
    }

    /// <summary>The notification in words, without its time.</summary>
    public override string ToString() => Kind switch
    {
        NotificationKind.OnNext => ValueText.Of(Value),
        NotificationKind.OnError => $"an error ({ValueText.Of(Value)})",
        _ => "completion",
    };
}

/// <summary>An event that should happen.</summary>
internal readonly record struct Wanted(long Time, NotificationKind Kind, Meaning Meaning)
{
    /// <summary>Expects what another stream did.</summary>
    public static Wanted Like(Signal signal, Func<object?, object?, bool>? comparer = null) => signal.Kind switch
    {
        NotificationKind.OnNext => new(signal.Time, signal.Kind, Meaning.OfValue(signal.Value, comparer)),
        NotificationKind.OnError => new(signal.Time, signal.Kind, Meaning.OfRecordedError((Exception)signal.Value!)),
        _ => new(signal.Time, signal.Kind, Meaning.Completion),
    };

    public bool Matches(Signal signal) => Time == signal.Time && Kind == signal.Kind && Meaning.Matches(signal.Value);

    /// <summary>For a failure message: whether the signal is this event, at whatever time.</summary>
    public bool Resembles(Signal signal) => Kind == signal.Kind && Meaning.Resembles(signal.Value);
}
