using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>A source whose subscriptions a marble test is watching. The test fails unless <c>ToBe</c> is called.</summary>
public sealed class SubscriptionExpectation
{
    private readonly Stage _stage;
    private readonly Func<IList<Subscription>> _log;
    private readonly string _subject;
    private bool _isFinished;

    internal SubscriptionExpectation(Stage stage, Func<IList<Subscription>> log, string subject)
    {
        (_stage, _log, _subject) = (stage, log, subject);
        stage.Require(() => _isFinished
            ? null
            : new ShouldAssertException($"ExpectSubscriptions({subject}) checks nothing: finish it with .ToBe(\"^...!\")."));
    }

    /// <inheritdoc cref="ToBe(IEnumerable{string})"/>
    public void ToBe(params string[] diagrams) => ToBe((IEnumerable<string>)diagrams);

    /// <summary>The source should have exactly these subscriptions. They are checked when the test's clock has run.</summary>
    /// <param name="diagrams">One for each, in the order in which they start, as in <c>--^---!</c>. None, if it should have none.</param>
    /// <exception cref="MarbleFormatException">One is not a subscription diagram.</exception>
    public void ToBe(params IEnumerable<string> diagrams)
    {
        var (expected, silentUntil) = SubscriptionReport.Read(diagrams, _stage.Grid.Frame);
        _stage.Check(ClaimKind.Whole, () => SubscriptionReport.Judge(_subject, expected, _log(), _stage.Grid, _stage.Origin)
            .Or(silentUntil > 0 ? _stage.CheckReached(_subject, silentUntil) : null));
        _isFinished = true;
    }
}
