using System.Reactive;
using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Goes between symbols and values for one comparison: reads the expected diagram, and finds symbols for what came.</summary>
/// <param name="type">The type of the stream's values.</param>
/// <param name="map">The user's values.</param>
/// <param name="grid">The frames, in which inner streams are timed.</param>
internal sealed class Legend(Type type, ValueMap map, FrameGrid grid)
{
    private static readonly Rune Any = new('x');
    private static readonly Meaning OnTime = new(value => value is Occurrence { IsShifted: false }, "an occurrence on its due time");
    private static readonly Meaning Shifted = new(value => value is Occurrence { IsShifted: true }, "a shifted occurrence");

    private readonly Dictionary<Rune, Meaning> _meanings = [];

    /// <summary>Whether x, o and s have their calendar meanings wherever the map does not give them others.</summary>
    public bool HasCalendarSymbols { get; private init; }

    public Func<object?, object?, bool>? Comparer { get; private init; }

    public Meaning this[Rune symbol] => _meanings[symbol];

    public static Legend For<T>(object? values, FrameGrid grid, IEqualityComparer<T>? comparer, bool? hasCalendarSymbols = null) =>
        new(typeof(T), new ValueMap(values), grid)
        {
            HasCalendarSymbols = hasCalendarSymbols ?? grid.Frame.IsCalendar,
            Comparer = comparer is null ? null : (expected, actual) => comparer.Equals((T?)expected, (T?)actual),
        };

    /// <exception cref="MarbleFormatException">A symbol stands for nothing, or for a value that the stream cannot have.</exception>
    /// <exception cref="ArgumentException">An error is given, but the diagram has none.</exception>
    public List<Wanted> Read(Diagram diagram, object? error)
    {
        var failure = Meaning.OfError(error);
        if (error is not null && (diagram.Marks is not [.., var last] || last.Symbol != Mark.Error))
            throw new ArgumentException("An error is given, but the diagram has no '#' to say when it comes.", nameof(error));
        Wanted Want(Mark mark) =>
            mark.Symbol == Mark.Completion ? new(mark.Time, NotificationKind.OnCompleted, Meaning.Completion)
            : mark.Symbol == Mark.Error ? new(mark.Time, NotificationKind.OnError, failure)
            : new(mark.Time, NotificationKind.OnNext, _meanings.GetValueOrDefault(mark.Symbol) ?? Define(diagram, mark));
        return [.. diagram.Marks.Select(Want)];
    }

    /// <summary>A symbol for a value: one that the test already has for it if possible, otherwise a new one.</summary>
    /// <param name="value">The value.</param>
    /// <param name="precisely">Whether to pass over "any value", which would hide what is wrong with this one.</param>
    public Rune Label(object? value, bool precisely = false)
    {
        var known = _meanings.Values.Concat(map.Symbols.Where(symbol => !_meanings.ContainsKey(symbol)).Select(Find).OfType<Meaning>());
        var meaning = known.FirstOrDefault(meaning => !meaning.IsAnyValue && meaning.Resembles(value))
            ?? (precisely ? null : _meanings.Values.FirstOrDefault(meaning => meaning.IsAnyValue))
            ?? CalendarSymbolFor(value, precisely)
            ?? Meaning.OfValue(value, Comparer) with { Symbol = Unused(value) };
        _meanings.TryAdd(meaning.Symbol!.Value, meaning);
        return meaning.Symbol.Value;
    }

    private Meaning? CalendarSymbolFor(object? value, bool precisely)
    {
        if (!HasCalendarSymbols || map.IsGiven || (value is not Occurrence && ValueMap.OwnSymbol(value) is not null))
            return null;
        return value is Occurrence occurrence && (precisely || _meanings.Count > 0) ? Find(new Rune(occurrence.IsShifted ? 's' : 'o'))
            : precisely ? null : Find(Any);
    }

    // Without a map, small letters are likely to be values themselves, so new symbols start with capitals.
    private Rune Unused(object? value)
    {
        var letters = Enumerable.Range('a', 26).Select(letter => new Rune(letter));
        var capitals = letters.Select(Rune.ToUpperInvariant);
        var candidates = (map.IsGiven || !type.IsAssignableFrom(typeof(string)) ? letters.Concat(capitals) : capitals.Concat(letters))
            .Concat(Enumerable.Range(0x100, 0x6000).Select(scalar => new Rune(scalar)).Where(Rune.IsLetter));
        return (ValueMap.OwnSymbol(value) is { } own ? candidates.Prepend(own) : candidates)
            .First(symbol => !_meanings.ContainsKey(symbol) && !map.Has(symbol) && CalendarMeaning(symbol) is null);
    }

    private Meaning Define(Diagram diagram, Mark mark)
    {
        if (Find(mark.Symbol) is { } meaning)
            return _meanings[mark.Symbol] = meaning;
        if (type == typeof(Occurrence) && !map.Has(mark.Symbol))
        {
            var builtIn = HasCalendarSymbols ? "write x (any occurrence), o (on its due time) or s (shifted), or " : "";
            throw diagram.ErrorAt(
                mark, $"'{mark.Symbol}' stands for nothing: {builtIn}bind it, as in new {{ {mark.Symbol} = \"an-id\" }}.");
        }
        var advice = InnerStream.ElementOf(type) is null ? "" : " Describe an inner stream with Cold.";
        throw diagram.ErrorAt(
            mark,
            $"The map gives {ValueText.Of(map.Get(diagram, mark, type))} for '{mark.Symbol}', "
                + $"but the stream's values are of type {ValueText.NameOf(type)}.{advice}");
    }

    private Meaning? Find(Rune symbol)
    {
        var meaning = (map.Has(symbol) ? null : CalendarMeaning(symbol))
            ?? (map.TryGet(symbol, type, out var value) ? Interpret(value) : null);
        return meaning is null ? null : meaning with { Symbol = symbol };
    }

    private Meaning? CalendarMeaning(Rune symbol) => symbol.Value switch
    {
        'x' when HasCalendarSymbols => Meaning.AnyValue,
        'o' when HasCalendarSymbols && type == typeof(Occurrence) => OnTime,
        's' when HasCalendarSymbols && type == typeof(Occurrence) => Shifted,
        _ => null,
    };

    private Meaning? Interpret(object? value)
    {
        if ((value is Meaning || !type.IsAssignableTo(typeof(Delegate))) && Meaning.OfPredicate(value, "a predicate's match") is { } match)
            return match;
        if (value is string id && type == typeof(Occurrence))
            return new Meaning(actual => actual is Occurrence occurrence && occurrence.Id == id, $"an occurrence of {ValueText.Of(id)}");
        if (InnerStream.ElementOf(type) is not null && InnerStream.Describe(value, grid) is { } stream)
            return Meaning.OfValue(stream, Comparer);
        if (ValueMap.TryConvert(value, type, out var converted))
            return Meaning.OfValue(converted, Comparer);

        // An array will do for a list, unless a comparer needs the real type.
        return Comparer is null && value is not null && Structure.IsCollection(value.GetType()) && Structure.IsCollection(type)
            ? Meaning.OfValue(value)
            : null;
    }
}
