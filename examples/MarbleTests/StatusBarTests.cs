using System.Reactive.Linq;
using VirtualClock.Testing;

namespace MarbleTests;

/// <summary>A view model on generated timelines. To see a shrunk failure, remove the Catch or a Dispose from StatusBar.</summary>
public sealed class StatusBarTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Test]
    public void It_survives_errors_and_leaves_nothing_behind() =>
        MarbleTest.Sweep(500, m => m.Expect(TextOf(m.AnyHot("saved", "sent"), m)).ToKeepContract(), frame: Second);

    [Test]
    public void The_bar_is_always_empty_in_the_end() => MarbleTest.Sweep(
        500, m => m.Expect(TextOf(m.AnyCold("saved", "sent"), m)).ToSatisfy(shown => shown[^1].Value.Value.ShouldBeEmpty()), frame: Second);

    [Test]
    public void It_does_what_a_simple_model_does() => MarbleTest.Sweep(
        500,
        m =>
        {
            var messages = m.AnyHot(new SourceOptions { NoErrors = true }, "saved", "sent");
            var model = messages.Select(message => Observable.Timer(StatusBar.Stay, m.Clock).Select(_ => "").StartWith(message)).Switch();

            m.Expect(TextOf(messages, m)).ToEqual(model.StartWith("").DistinctUntilChanged().Concat(Observable.Never<string>()));
        },
        frame: Second);

    // Using makes the view model part of the stream, so the contract covers what its constructor subscribes to and its Dispose.
    private static IObservable<string> TextOf(IObservable<string> messages, MarbleContext m) =>
        Observable.Using(() => new StatusBar(messages, m.Clock), bar => bar.Text);
}
