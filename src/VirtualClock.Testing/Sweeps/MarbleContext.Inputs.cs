using System.Reactive;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

// The inputs that a sweep generates.
public sealed partial class MarbleContext
{
    private const int UsualLength = 20;
    private const int UsualFramesInTime = 8;

    private readonly Queue<string> _given = [];

    /// <summary>
    /// In a sweep, a cold source of some of these values, at any times. It completes, fails or stays silent, and may send during
    /// Subscribe. Within one run it plays the same for every subscriber.
    /// </summary>
    /// <param name="values">What it may send. A failure is shrunk towards the first.</param>
    /// <exception cref="ArgumentException">There is no value, or the options contradict each other.</exception>
    /// <exception cref="InvalidOperationException">The test is not a sweep, and no diagram was <see cref="Given"/>.</exception>
    public ITestableObservable<T> AnyCold<T>(params T[] values) => AnySource(InputKind.Cold, null, values);

    /// <inheritdoc cref="AnyCold{T}(T[])"/>
    /// <param name="options">Narrows the sources.</param>
    /// <param name="values">What it may send. A failure is shrunk towards the first.</param>
    public ITestableObservable<T> AnyCold<T>(SourceOptions options, params T[] values) =>
        AnySource(InputKind.Cold, options ?? throw new ArgumentNullException(nameof(options)), values);

    /// <summary>In a sweep, a hot source of some of these values, at any times. It completes, fails or stays silent.</summary>
    /// <inheritdoc cref="AnyCold{T}(T[])" path="/param|/exception"/>
    public ITestableObservable<T> AnyHot<T>(params T[] values) => AnySource(InputKind.Hot, null, values);

    /// <inheritdoc cref="AnyHot{T}(T[])"/>
    /// <param name="options">Narrows the sources.</param>
    /// <param name="values">What it may send. A failure is shrunk towards the first.</param>
    public ITestableObservable<T> AnyHot<T>(SourceOptions options, params T[] values) =>
        AnySource(InputKind.Hot, options ?? throw new ArgumentNullException(nameof(options)), values);

    /// <summary>In a sweep, a span. The gaps of generated sources lie on both sides of it.</summary>
    /// <param name="shortest">By default one frame, since a period of zero would stop the time.</param>
    /// <param name="longest">By default seven frames more than the shortest.</param>
    /// <exception cref="ArgumentException">No span lies between the two, or one is negative or longer than ten years.</exception>
    /// <exception cref="InvalidOperationException">The test is not a sweep, and no diagram was <see cref="Given"/>.</exception>
    public TimeSpan AnyTime(TimeSpan? shortest = null, TimeSpan? longest = null)
    {
        var from = shortest?.Ticks ?? Math.Min(Scale.Ticks, longest?.Ticks ?? long.MaxValue);
        var to = longest?.Ticks ?? Timeline.Sum(from, (UsualFramesInTime - 1) * Scale.Ticks);
        if (Scale.IsCalendar && from is >= 0 and < Mark.MaxTime)
            (from, to) = ((from + Scale.Ticks - 1) / Scale.Ticks * Scale.Ticks, to / Scale.Ticks * Scale.Ticks);
        if (from < 0 || to < from || to > 3653 * TimeSpan.TicksPerDay)
        {
            throw new ArgumentException(
                $"AnyTime has no span from {Durations.Say(from)} to {Durations.Say(to)}. Pass the shortest first, both between zero and "
                    + "ten years. With a calendar frame, a whole number of frames must lie between them.");
        }
        if (Stage.Trial is not { } trial)
            return Time(NextGiven(nameof(AnyTime)));
        var limits = new InputLimits(InputKind.Time, 0, from, to) { MustComplete = true };
        return Span(trial.Choose(limits, InputValues.None, Stage.IsInBody).Script.Steps[0].Gap);
    }

    /// <summary>Lets an ordinary test run a sweep's body: each call of AnyCold, AnyHot or AnyTime takes the next diagram.</summary>
    /// <param name="diagrams">Unless a call's values are all characters or digits, a is the first, b the second, and so on.</param>
    /// <exception cref="InvalidOperationException">The test is a sweep.</exception>
    public void Given(params string[] diagrams)
    {
        ArgumentNullException.ThrowIfNull(diagrams);
        if (Stage.Trial is not null)
            throw new InvalidOperationException("A sweep writes its own diagrams. Remove Given, or run this body with MarbleTest.Run.");
        lock (_given)
            Array.ForEach(diagrams, _given.Enqueue);
    }

    private static InputLimits LimitsOf(InputKind kind, SourceOptions options, int valueCount)
    {
        var most = options.MaxLength ?? Math.Min(options.MinLength + (long)UsualLength, InputValues.Most);
        if (options.MinLength < 0 || most < options.MinLength || most > InputValues.Most)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"MinLength is {options.MinLength} and MaxLength is {most}. ")
                    + "Write lengths from 0 to 10,000, with MinLength no greater than MaxLength.",
                nameof(options));
        }
        if (options.LongestGap < TimeSpan.Zero)
            throw new ArgumentException("LongestGap is negative. For all events in one instant, write TimeSpan.Zero.", nameof(options));
        return new InputLimits(kind, valueCount, 0, options.LongestGap?.Ticks ?? long.MaxValue)
        {
            MinLength = options.MinLength,
            MaxLength = (int)most,
            MayFail = !options.NoErrors && !options.MustComplete,
            MustComplete = options.MustComplete,
            MaySendInSubscribe = kind == InputKind.Cold && !options.NothingDuringSubscribe,
        };
    }

    private ITestableObservable<T> AnySource<T>(InputKind kind, SourceOptions? options, T[] values)
    {
        if (values is not { Length: > 0 and <= InputValues.Most })
            throw new ArgumentException($"Any{kind} needs from 1 to 10,000 values, as in m.Any{kind}(1, 2, 3).", nameof(values));
        var limits = LimitsOf(kind, options ?? new(), values.Length);
        var pool = new InputValues(typeof(T), values) { FollowOptions = options is not null };
        if (Stage.Trial is not { } trial)
            return kind == InputKind.Hot ? Hot<T>(NextGiven(nameof(AnyHot)), pool.Map()) : Cold<T>(NextGiven(nameof(AnyCold)), pool.Map());

        // Only the run that is reported needs the symbols and the text.
        var input = trial.Choose(limits, pool, Stage.IsInBody);
        var (script, marks) = (input.Script, input.Script.Marks(trial.IsReported ? pool.SymbolOf : _ => default));
        var diagram = new Diagram(trial.IsReported ? input.Diagram(Scale) : "", marks, marks is [.., var last] ? last.Time : 0)
        {
            SentInSubscribe = script.InSubscribe,
        };
        var messages = script.Steps.Select((step, i) => new Recorded<Notification<T>>(marks[i].Time, step.Value switch
        {
            Step.Completion => Notification.CreateOnCompleted<T>(),
            Step.Error => Notification.CreateOnError<T>(new MarbleError()),
            var index => Notification.CreateOnNext(values[index]),
        }));
        return Source(kind == InputKind.Hot, diagram, [.. messages], () => input.Diagram(Scale));
    }

    private string NextGiven(string call)
    {
        lock (_given)
        {
            return _given.TryDequeue(out var diagram) ? diagram : throw new InvalidOperationException(
                $"{call} has no diagram to play. Run the test with MarbleTest.Sweep, or first pass one for each such call to m.Given.");
        }
    }
}
