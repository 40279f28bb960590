using System.Reactive.Linq;
using VirtualClock.Testing;

namespace MarbleTests;

/// <summary>Operators that recover. A source that is subscribed to again has a diagram for each time.</summary>
public sealed class ErrorOperatorTests
{
    [Test]
    public void Retry_subscribes_again_and_gives_up_with_the_last_error() => MarbleTest.Run(m =>
    {
        var error = new IOException("connection lost");
        var request = m.Cold("   -a#", error: error);
        const string expected = "-a-a-a#";

        m.Expect(request.Retry(3)).ToBe(expected, error: error);
        m.ExpectSubscriptions(request).ToBe(
            "^-!",
            "--^-!",
            "----^-!");
    });

    [Test]
    public void RetryWhen_backs_off() => MarbleTest.Run(
        m =>
        {
            var request = m.Cold("-#");
            var retried = request.RetryWhen(errors => errors
                .Select((_, attempt) => Observable.Timer(TimeSpan.FromSeconds(1 << attempt), m.Clock))
                .Concat());

            m.Expect(retried, "^------------!").ToBe("-------------");
            m.ExpectSubscriptions(request).ToBe(
                "^!",
                "--^!",
                "-----^!",
                "----------^!");
        },
        frame: TimeSpan.FromSeconds(1));

    [Test]
    public void Catch_goes_on_with_a_fallback() => MarbleTest.Run(m =>
    {
        var primary = m.Cold("   -a-#");
        var fallback = m.Cold("     --b|");
        const string expected = "-a---b|";

        m.Expect(primary.Catch(fallback)).ToBe(expected);
        m.ExpectSubscriptions(primary).ToBe(" ^--!");
        m.ExpectSubscriptions(fallback).ToBe("---^--!");
    });
}
