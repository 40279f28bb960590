using System.Text;

namespace VirtualClock.Testing;

/// <summary>The values that the body gave to AnyCold or AnyHot, and the symbols that stand for them in a diagram.</summary>
/// <param name="type">The type of the source's values.</param>
/// <param name="values">The values.</param>
internal sealed class InputValues(Type type, Array values)
{
    public const int Most = 10_000;

    public static readonly InputValues None = new(typeof(object), Array.Empty<object>());

    private static readonly Lazy<Rune[]> Letters = new(() =>
    [
        .. Enumerable.Range('a', 26).Concat(Enumerable.Range('A', 26)).Concat(Enumerable.Range(0x100, 0xD700))
            .Select(scalar => new Rune(scalar)).Where(Rune.IsLetter),
    ]);

    private bool? _areOwnSymbols;

    public Type Type => type;

    /// <summary>Whether options stand before the values in the call.</summary>
    public bool FollowOptions { get; init; }

    public int Count => values.Length;

    /// <summary>Whether each value is a character or a digit, which a diagram reads without a map.</summary>
    public bool AreOwnSymbols => _areOwnSymbols ??= values.Cast<object?>().All(value =>
        ValueMap.OwnSymbol(value) is { } symbol && new ValueMap(null).TryGet(symbol, type, out var read) && Equals(read, value));

    public object? this[int index] => values.GetValue(index);

    public Rune SymbolOf(int index) => AreOwnSymbols ? ValueMap.OwnSymbol(this[index])!.Value
        : index < 26 ? new Rune('a' + index)
        : Letters.Value[index];

    /// <summary>The map with which a diagram of these values is read.</summary>
    public Dictionary<Rune, object?> Map() => Enumerable.Range(0, Count).DistinctBy(SymbolOf).ToDictionary(SymbolOf, index => this[index]);
}

/// <summary>An input that a run was given.</summary>
/// <param name="Script">Its events.</param>
/// <param name="Values">What their indexes stand for.</param>
/// <param name="IsFromBody">Whether the body itself asked for it, as opposed to a selector or a timer.</param>
internal sealed record Input(Script Script, InputValues Values, bool IsFromBody)
{
    public string Diagram(FrameScale frame) => Script.Print(Values.SymbolOf, frame);
}
