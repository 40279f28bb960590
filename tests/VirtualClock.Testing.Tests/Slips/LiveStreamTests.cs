using System.Reactive.Subjects;

namespace VirtualClock.Testing.Tests;

/// <summary>A stream may go on sending while it is judged. A predicate that sends stands in for the other thread.</summary>
public sealed class LiveStreamTests
{
    [Test]
    public void A_report_tells_of_the_events_that_were_judged()
    {
        using var keys = new Subject<string>();
        var message = MarbleFailure(m =>
        {
            m.Expect(keys).ToBe("(pk)", new { k = "k", p = Marble.Match<string>(key => key != "j" || Send(keys, "k")) });
            keys.OnNext("j");
        });

        message.ShouldContain("expected k, got nothing more");
    }

    [Test]
    public void That_holds_for_inner_streams()
    {
        using var inner = new Subject<string>();
        MarbleFailure(m => m.Expect(new[] { Observable.Empty<string>(), inner }.ToObservable())
            .ToBe("(pw|)", new { p = Marble.Match<object>(_ => Send(inner, "k")), w = m.Cold("k") }))
            .ShouldContain("expected k, got nothing");
    }

    private static bool Send(Subject<string> subject, string value)
    {
        subject.OnNext(value);
        return true;
    }
}
