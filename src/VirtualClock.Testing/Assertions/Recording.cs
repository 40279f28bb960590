using System.Reactive;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Reads an observer for an assertion. None passes if the stream broke the Rx contract, or another failed inside it.</summary>
internal static class Recording
{
    /// <param name="observer">What was recorded.</param>
    /// <param name="expression">Its name.</param>
    /// <param name="expects">Whether the test asks for this very error, which may then be a failed assertion.</param>
    /// <exception cref="ShouldAssertException">The stream broke the contract, or ended with a failed assertion.</exception>
    public static Recording<T> Of<T>(ITestableObserver<T> observer, string? expression, Func<Exception, bool>? expects = null)
    {
        ArgumentNullException.ThrowIfNull(observer);
        var recorder = observer as Recorder<T>;
        var recording = new Recording<T>(expression ?? "The observer", [.. observer.Messages], recorder is not { Clock: null });
        if (LostAssertion.In(recording.Error) is { } lost && recorder?.ExpectsItsError != true)
        {
            if (expects?.Invoke(recording.Error!) != true)
            {
                recorder?.NoteReported();
                throw LostAssertion.Failure(recording.Subject, lost);
            }
            recorder?.ExpectsItsError = true;
        }

        if (recorder?.HiddenWait() is { } blame)
        {
            recorder.NoteReported();
            throw Lookout.Blame(recording.Subject, blame);
        }

        var overlapped = recorder?.Overlapped == true;
        var end = recording.Messages.FindIndex(message => !message.Value.HasValue);
        if (!overlapped && (end < 0 || end == recording.Messages.Count - 1))
            return recording;

        recorder?.NoteReported();
        throw recording.Failure("should keep the Rx contract", overlapped
            ? "Two calls overlapped. A stream must finish one before it makes the next: add Synchronize() where threads meet."
            : $"Nothing may follow the end, but {Signal.Of(recording.Messages[end + 1])} came after {Signal.Of(recording.Messages[end])}.");
    }

    /// <exception cref="ArgumentException">The observer has no clock, so that every time would read zero.</exception>
    public static Recording<T> Timed<T>(ITestableObserver<T> observer, string? expression, Func<Exception, bool>? expects = null) =>
        Of(observer, expression, expects) is { IsTimed: true } recording
            ? recording
            : throw new ArgumentException("This recorder has no clock, and so no times to compare: use Record(clock).", nameof(observer));
}

/// <summary>A snapshot of what an observer has seen.</summary>
internal sealed record Recording<T>(string Subject, List<Recorded<Notification<T>>> Messages, bool IsTimed)
{
    private const int Shown = 5;

    public Recorded<Notification<T>>? End => Messages is [.., { Value.HasValue: false } last] ? last : null;

    public Exception? Error => End?.Value.Exception;

    public string Text(Recorded<Notification<T>> message) =>
        IsTimed ? $"{Signal.Of(message)} at {Durations.Say(message.Time)}" : Signal.Of(message).ToString();

    /// <summary>A failure that says what should have been, and lists the first and last of what came.</summary>
    public ShouldAssertException Failure(string should, string? note = null)
    {
        IEnumerable<string> lines = Messages.Count == 0 ? ["nothing"]
            : Messages.Count <= 2 * Shown + 1 ? Messages.Select(Text)
            :
            [
                .. Messages.Take(Shown).Select(Text),
                $"... {ValueText.Count(Messages.Count - 2 * Shown, "more event")} ...",
                .. Messages.TakeLast(Shown).Select(Text),
            ];
        return new ShouldAssertException(new Figure(Subject).Note(should).Lines("but had", lines).Note(note).ToString(), Error);
    }
}
