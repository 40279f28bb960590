using System.Diagnostics;
using System.Reactive;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>An assertion that fails inside an operator arrives as the stream's error, where it must not pass for an expected one.</summary>
internal static class LostAssertion
{
    private const int MostLines = 12;

    /// <summary>The failed assertion that an error is or wraps, or that an inner stream ended with.</summary>
    public static Exception? In(object? value) => value switch
    {
        MarbleError => null,
        Exception error when UserCode.IsAssertion(error.GetType()) => error,
        AggregateException several => several.InnerExceptions.Select(In).FirstOrDefault(found => found is not null),
        Exception error => In(error.InnerException),
        InnerStream inner => In(inner.Signals),
        _ => null,
    };

    /// <summary>The failed assertion that a stream, or one of its inner streams, ended with.</summary>
    public static Exception? In(IReadOnlyList<Signal> signals) => signals
        .Where(signal => signal.Kind == NotificationKind.OnError || signal.Value is InnerStream)
        .Select(signal => In(signal.Value)).FirstOrDefault(found => found is not null);

    public static ShouldAssertException Failure(string subject, Exception lost) => new(Explain(new Figure(subject), lost).ToString(), lost);

    public static Figure Explain(Figure figure, Exception lost) => figure
        .Note("An assertion failed inside the stream, which passed it on as an error.")
        .Lines("it said", lost.Message.ReplaceLineEndings("\n").Split('\n').Where(line => line.Trim().Length > 0).Take(MostLines))
        .Lines("at", UserCode.PlacesIn(new StackTrace(lost, fNeedFileInfo: true)).Take(1))
        .Note($"Mend what it checks. If the stream is meant to fail so, expect the type {ValueText.NameOf(lost.GetType())} by name.");
}
