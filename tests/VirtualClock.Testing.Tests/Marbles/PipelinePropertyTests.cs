using System.Reactive.Concurrency;
using CsCheck;
using Message = Microsoft.Reactive.Testing.Recorded<System.Reactive.Notification<int>>;
using Operator = System.Func<System.IObservable<int>, VirtualClock.Testing.Tests.PipelinePropertyTests.Tools, System.IObservable<int>>;

namespace VirtualClock.Testing.Tests;

/// <summary>Random pipelines: the diagram of what a plain observer saw passes, and no diagram that differs in one event does.</summary>
public sealed class PipelinePropertyTests
{
    private const int Frames = 200;

    // One frame for each group and values of one digit, so that any timeline is a diagram without a map.
    private static readonly Frame Compact = Frame.Millisecond with { CompactGroups = true };

    private static readonly Dictionary<string, Operator> Operators = new()
    {
        ["Select"] = (s, t) => s.Select(n => n + t.N),
        ["Where"] = (s, t) => s.Where(n => n % 3 != t.N % 3),
        ["Scan"] = (s, _) => s.Scan((sum, n) => sum + n),
        ["Take"] = (s, t) => s.Take(t.N + 1),
        ["Skip"] = (s, t) => s.Skip(t.N),
        ["Distinct"] = (s, _) => s.DistinctUntilChanged(),
        ["Delay"] = (s, t) => s.Delay(t.Span, t.Clock),
        ["Throttle"] = (s, t) => s.Throttle(t.Span, t.Clock),
        ["Sample"] = (s, t) => s.Sample(t.Span, t.Clock),
        ["Buffer"] = (s, t) => s.Buffer(t.Span * 2, t.Clock).Select(batch => batch.Sum()),
        ["Timeout"] = (s, t) => s.Timeout(t.Span * 2, t.Clock),
        ["ObserveOn"] = (s, t) => s.ObserveOn(t.Clock),
        ["Merge"] = (s, t) => s.Merge(t.Other),
        ["Concat"] = (s, t) => s.Concat(t.Other),
        ["Zip"] = (s, t) => s.Zip(t.Other, (a, b) => a + b),
        ["CombineLatest"] = (s, t) => s.CombineLatest(t.Other, (a, b) => a * b),
        ["Catch"] = (s, t) => s.Catch(t.Other),
        ["Retry"] = (s, _) => s.Retry(2),
        ["Switch"] = (s, t) => s.Select(_ => t.Other).Switch(),
        ["SelectMany"] = (s, t) => s.SelectMany(n => Observable.Timer(t.Span, t.Clock).Select(_ => n)),
        ["TakeUntil"] = (s, t) => s.TakeUntil(t.Other.Skip(2)),
        ["Divide"] = (s, _) => s.Select(n => 9 / n),
    };

    private static readonly Gen<string> Source = Gen.Select(
        OneOf("-", "-", "--", "0", "1", "2", "5", "9", "(34)").Array[2, 8],
        OneOf("|", "|", "#", ""),
        (frames, end) => string.Concat(frames) + end);

    private static readonly Gen<Pipeline> Pipelines = Gen.Select(
        Source, Source, Gen.Select(OneOf([.. Operators.Keys]), Gen.Int[1, 3]).Array[1, 4], (a, b, steps) => new Pipeline(a, b, steps));

    [TestCase("ToBe", 30)]
    [TestCase("ToBe, async", 6)]
    [TestCase("ToEqual", 8)]
    [TestCase("ShouldOccur", 8)]
    [TestCase("ShouldMatchDiagram", 8)]
    public void The_true_diagram_passes_and_every_change_to_one_event_fails(string assertion, int count)
    {
        var failures = 0;
        Pipelines.Holds(count, pipeline =>
        {
            var truth = pipeline.Observe();
            Check(assertion, pipeline, truth);
            foreach (var changed in Changes(truth).Where(IsWellFormed))
            {
                Assert.Throws<ShouldAssertException>(() => Check(assertion, pipeline, changed), Marble.Print(changed, frame: Compact));
                failures++;
            }
        });
        failures.ShouldBeGreaterThan(5 * count);
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static void Check(string assertion, Pipeline pipeline, List<Message> messages)
    {
        var (clock, diagram) = (new VirtualTimeClock(), Marble.Print(messages, frame: Compact));
        switch (assertion)
        {
            case "ShouldOccur":
                pipeline.On(clock).ShouldOccur(clock, Compact, $"{diagram} {Frames}ms");
                break;
            case "ShouldMatchDiagram":
                var recorder = pipeline.On(clock).Record(clock);
                clock.RunUntilIdle();
                recorder.ShouldMatchDiagram(diagram, frame: Compact);
                break;
            case "ToEqual":
                MarbleTest.Run(m => m.Expect(pipeline.On(m.Clock)).ToEqual(m.Clock.CreateColdObservable(messages)), Compact);
                break;
            default:
                RunMarbles(assertion == "ToBe, async", m => m.Expect(pipeline.On(m.Clock)).ToBe(diagram), Compact);
                break;
        }
    }

    private static IEnumerable<List<Message>> Changes(List<Message> truth)
    {
        Notification<int>[] kinds =
            [Notification.CreateOnNext(7), Notification.CreateOnCompleted<int>(), Notification.CreateOnError<int>(new IOException())];
        List<Message> With(int index, int removed, params Message[] added) =>
            [.. truth.Take(index).Concat(added).Concat(truth.Skip(index + removed)).OrderBy(message => message.Time)];

        for (var i = 0; i < truth.Count; i++)
        {
            var (time, what) = (truth[i].Time, truth[i].Value);
            yield return With(i, 1);
            foreach (var shift in new[] { -Ms(1).Ticks, 1, Ms(1).Ticks })
                yield return With(i, 1, new Message(time + shift, what));
            foreach (var other in kinds.Where(other => other.Kind != what.Kind))
                yield return With(i, 1, new Message(time, other));
            if (what.HasValue)
                yield return With(i, 1, OnNext(time, (what.Value + 1) % 10));
            yield return With(i, 0, truth[i]);
            yield return With(i, 0, OnNext(time - 1, 7));
        }
        foreach (var extra in kinds)
            yield return With(truth.Count, 0, new Message(truth.LastOrDefault().Time + Ms(2).Ticks, extra));
    }

    private static bool IsWellFormed(List<Message> messages) =>
        messages.SkipLast(1).All(message => message.Value.HasValue) && messages.All(message => message.Time >= 0);

    internal sealed record Tools(IScheduler Clock, IObservable<int> Other, int N)
    {
        public TimeSpan Span => Ms(N);
    }

    private sealed record Pipeline(string First, string Second, (string Name, int N)[] Steps)
    {
        public IObservable<int> On(VirtualTimeClock clock)
        {
            IObservable<int> Cold(string diagram) => clock.CreateColdObservable(Marble.Parse<int>(diagram, frame: Compact));
            return Steps.Aggregate(Cold(First), (stream, step) => Operators[step.Name](stream, new Tools(clock, Cold(Second), step.N)))
                .Select(n => Math.Abs(n % 10)).Take(12).TakeUntil(Observable.Timer(Ms(Frames / 2), clock));
        }

        // None of the recorders under test has a part in the truth.
        public List<Message> Observe()
        {
            var (clock, seen) = (new VirtualTimeClock(), new List<Message>());
            On(clock).Materialize().Subscribe(notification => seen.Add(new Message(clock.Elapsed.Ticks, notification)));
            clock.RunUntilIdle();
            return seen;
        }

        public override string ToString() => $"{First} and {Second} through {string.Join(", ", Steps)}";
    }
}
