using System.Reactive;
using System.Reactive.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>An observable that is another stream's value, with its events timed from the moment at which it was emitted.</summary>
internal sealed class InnerStream(object source, IReadOnlyList<Signal> signals, StrongBox<object?>? key)
{
    public object Source => source;

    public IReadOnlyList<Signal> Signals => signals;

    /// <summary>The key of a group. An expected stream without one accepts any key.</summary>
    public StrongBox<object?>? Key => key;

    /// <summary>Whether it was read from a test source that describes what is expected, and not recorded.</summary>
    public bool IsDescription { get; private init; }

    /// <summary>Its events as expectations. In a description, as in any expected diagram, a bare <c>#</c> is any error.</summary>
    public List<Wanted> Expected => [.. signals.Select(signal => IsDescription && signal.Kind == NotificationKind.OnError
        ? new Wanted(signal.Time, signal.Kind, Meaning.OfError(signal.Value))
        : Wanted.Like(signal))];

    public static object? Unwrap(object? value) => value is InnerStream stream ? stream.Source : value;

    /// <summary>The type of an observable type's values, or null if it is not observable.</summary>
    public static Type? ElementOf(Type type) => Shape.Interface(type, typeof(IObservable<>))?.GenericTypeArguments[0];

    public static StrongBox<object?>? KeyOf(object source) =>
        Shape.Interface(source.GetType(), typeof(IGroupedObservable<,>)) is { } group
            ? new(group.GetProperty("Key")!.GetValue(source))
            : null;

    /// <summary>The stream that a test source, or a pair of a key and a test source, describes; null for anything else.</summary>
    public static InnerStream? Describe(object? value, FrameGrid grid)
    {
        var (source, key) = value is ITuple { Length: 2 } pair ? (pair[1], new StrongBox<object?>(pair[0])) : (value, null);
        if (source is null || Shape.Interface(source.GetType(), typeof(ITestableObservable<>)) is not { } testable)
            return null;
        var read = typeof(InnerStream).GetMethod(nameof(Read), BindingFlags.NonPublic | BindingFlags.Static)!;
        var signals = (List<Signal>)read.MakeGenericMethod(testable.GenericTypeArguments).Invoke(null, [source, grid])!;
        return new(source, signals, key) { IsDescription = true };
    }

    public bool Matches(object actual) => actual is not InnerStream other
        ? key is null && ReferenceEquals(source, actual)
        : HasKeyOf(other) && (ReferenceEquals(source, other.Source)
            || Comparison.FirstDifference(Expected, other.Signals, (wanted, signal) => wanted.Matches(signal)) is null);

    public bool HasKeyOf(InnerStream other) => key is null || (other.Key is not null && Structure.AreEqual(key.Value, other.Key.Value));

    public override string ToString() => (key is null ? "a stream of " : $"the group {ValueText.Of(key.Value)} of ")
        + ValueText.List(signals.Select(signal => $"{signal} at +{Durations.Say(signal.Time)}"), "nothing");

    private static List<Signal> Read<T>(ITestableObservable<T> source, FrameGrid grid) =>
    [
        .. source.Messages.Select(message => Signal.Of(message)).Select(signal =>
            new Signal(grid.ToDiagram(signal.Time), signal.Kind, Describe(signal.Value, grid) ?? signal.Value)),
    ];
}
