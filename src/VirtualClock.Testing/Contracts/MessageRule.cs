using System.Reactive;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>The user's rule over a stream's timed messages.</summary>
/// <param name="rule">It is broken if it returns false or throws.</param>
/// <param name="description">The rule in words.</param>
/// <param name="grid">The frames.</param>
internal sealed class MessageRule<T>(Func<IReadOnlyList<Recorded<Notification<T>>>, bool> rule, string description, FrameGrid grid)
{
    /// <summary>Null if the rule holds. Otherwise it blames a message with which the rule stops holding, if there is one.</summary>
    public Breach? BreachIn(List<Signal> signals)
    {
        var messages = signals.ConvertAll(MessageOf);
        if (Holds(messages, out var error))
            return null;
        if (!Holds([], out _))
        {
            var end = signals is [.., var last] ? last.Time : 0;
            return new Breach(description, "the rule does not hold for all that was sent", end, signals.Count) { Error = error };
        }
        var (holds, fails) = (0, messages.Count);
        while (fails - holds > 1)
        {
            var middle = (holds + fails) / 2;
            (holds, fails) = Holds(messages[..middle], out _) ? (middle, fails) : (holds, middle);
        }
        var culprit = signals[Math.Max(fails - 1, 0)];
        return new Breach(description, $"the rule no longer holds with {culprit}", culprit.Time, holds)
        {
            Error = error,
            LateSignal = culprit,
        };
    }

    private bool Holds(List<Recorded<Notification<T>>> messages, out Exception? error)
    {
        error = null;
        try
        {
            return rule(messages.AsReadOnly());
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            error = thrown;
            return false;
        }
    }

    private Recorded<Notification<T>> MessageOf(Signal signal) => new(grid.ToElapsed(signal.Time), signal.Kind switch
    {
        NotificationKind.OnNext => Notification.CreateOnNext((T)InnerStream.Unwrap(signal.Value)!),
        NotificationKind.OnError => Notification.CreateOnError<T>((Exception)signal.Value!),
        _ => Notification.CreateOnCompleted<T>(),
    });
}
