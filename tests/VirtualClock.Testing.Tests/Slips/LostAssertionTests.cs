namespace VirtualClock.Testing.Tests;

public sealed class LostAssertionTests
{
    private static readonly Dictionary<string, Action<IObservable<int>>> Checks = new()
    {
        ["WaitForError"] = stream => stream.Record().WaitForError(),
        ["WaitForErrorAsync"] = stream => stream.Record().WaitForErrorAsync().GetAwaiter().GetResult(),
        ["WaitForValues"] = stream => stream.StartWith(0).Record().WaitForValues(1),
        ["ShouldHaveValues"] = stream => stream.Record().ShouldHaveValues([]),
        ["ShouldHaveTimedValues"] = stream => Timed(stream).ShouldHaveTimedValues([]),
        ["ShouldHaveMessages"] = stream => Timed(stream).ShouldHaveMessages(Marble.Parse<int>("#")),
        ["ShouldHaveMessages with a predicate"] = stream => Timed(stream).ShouldHaveMessages([OnError<int>(0, _ => true)]),
        ["ShouldHaveFailedWith"] = stream => stream.Record().ShouldHaveFailedWith<Exception>(),
        ["ShouldMatchDiagram"] = stream => Timed(stream).ShouldMatchDiagram("#"),
        ["Dispose"] = stream => stream.Record().Dispose(),
        ["a TestScheduler's observer"] = stream => new TestScheduler().Start(() => stream).ShouldHaveValues([]),
        ["ShouldOccur"] = stream => stream.ShouldOccur(new VirtualTimeClock(), Frame.Day, "#"),
        ["an inner stream as any value"] = stream => Observable.Return(stream).ShouldOccur(new VirtualTimeClock(), Frame.Day, "(x|)"),
        ["ToBe"] = stream => MarbleTest.Run(m => m.Expect(stream).ToBe("#")),
        ["ToBe, async"] = stream => MarbleTest.Run(async m => m.Expect(stream).ToBe("#")),
        ["ToBe with a base type"] = stream => MarbleTest.Run(m => m.Expect(stream).ToBe("#", error: typeof(Exception))),
        ["ToBe with a predicate"] = stream => MarbleTest.Run(m => m.Expect(stream).ToBe("#", error: Marble.Match<Exception>(_ => true))),
        ["ToBe on an inner stream"] = stream =>
            MarbleTest.Run(m => m.Expect(Observable.Return(stream)).ToBe("(w|)", new { w = m.Cold<int>("#") })),
        ["ToEqual"] = stream => MarbleTest.Run(m => m.Expect(stream).ToEqual(stream)),
        ["ToEqual, async"] = stream => MarbleTest.Run(async m => m.Expect(stream).ToEqual(stream)),
    };

    private static IEnumerable<string> Names => Checks.Keys;

    private static IObservable<int> Failing => Observable.Return(1).Do(n => n.ShouldBe(2));

    [TestCaseSource(nameof(Names))]
    public void No_check_takes_a_failed_assertion_for_an_ordinary_error(string name)
    {
        Exception[] assertions =
        [
            new ShouldAssertException("wrong"), new AssertionException("wrong"), new InconclusiveException("wrong"),
            new EqualException(), new AssertFailedException(), new MarkedException(),
            new AggregateException(new IOException(), new ShouldAssertException("wrong")),
            new InvalidOperationException("wrapped", new AssertionException("wrong")),
        ];
        foreach (var assertion in assertions)
            FailureOf(() => Checks[name](Observable.Throw<int>(assertion))).ShouldContain("An assertion failed inside the stream");

        FailureOf(() => Checks[name](Failing)).ShouldMatch(@"at +LostAssertionTests\.get_Failing in .*LostAssertionTests.cs:line \d+");
        Checks[name](Observable.Throw<int>(new SamlAssertionException()));
    }

    [Test]
    public void The_failure_repeats_the_assertion_and_keeps_it_inside()
    {
        var prices = Observable.Throw<int>(new ShouldAssertException("price\n  should be 2"));
        var failure = Assert.Throws<ShouldAssertException>(() => prices.Record().WaitForError())!;

        failure.Message.ShouldBe("""
            prices
                An assertion failed inside the stream, which passed it on as an error.
                it said    price
                             should be 2
                Mend what it checks. If the stream is meant to fail so, expect the type ShouldAssertException by name.
            """);
        failure.InnerException!.Message.ShouldStartWith("price");
    }

    [Test]
    public void A_test_can_ask_for_the_assertion()
    {
        using var recorder = Timed(Failing);
        var error = recorder.ShouldHaveFailedWith<ShouldAssertException>();
        recorder.ShouldHaveValues([]);

        Timed(Failing).ShouldMatchDiagram("#", error: typeof(ShouldAssertException));
        Timed(Observable.Throw<int>(error)).ShouldHaveMessages([OnError<int>(0, error)]);
        Timed(Failing).ShouldHaveMessages([OnError<int>(0, thrown => thrown is ShouldAssertException)]);
        MarbleTest.Run(m => m.Expect(Failing).ToBe("#", error: (Exception thrown) => thrown is ShouldAssertException));
        using var read = Failing.Record();
        read.Messages[0].Value.Exception.ShouldBeOfType<ShouldAssertException>();
    }

    private static Recorder<int> Timed(IObservable<int> stream) => stream.Record(new VirtualTimeClock());

    // The shapes of xUnit's and MSTest's exceptions. The real ones are tried by .ci/packages.
    private interface IAssertionException;

    private class XunitException : Exception;

    private sealed class EqualException : XunitException;

    private sealed class MarkedException : Exception, IAssertionException;

    private sealed class AssertFailedException : Exception;

    private sealed class SamlAssertionException : Exception;
}
