using System.Collections;
using System.Globalization;
using System.Reactive;
using System.Reflection;
using System.Text;

namespace VirtualClock.Testing;

/// <summary>The values that a diagram's symbols stand for: those of a dictionary or an object, or else the symbols themselves.</summary>
internal sealed class ValueMap
{
    private readonly Dictionary<Rune, object?> _entries = [];

    /// <exception cref="ArgumentException">The object is not a map from single characters.</exception>
    public ValueMap(object? values)
    {
        IsGiven = values is not null;
        if (values is Exception or Type)
            throw new ArgumentException("This argument is the map of values. Pass the error by name, as in error: ex.", nameof(values));
        foreach (var (key, value) in Pairs(values))
        {
            var name = Convert.ToString(key, CultureInfo.InvariantCulture) ?? "";
            if (!Rune.TryGetRuneAt(name + " ", 0, out var symbol) || symbol.Utf16SequenceLength != name.Length || !Mark.IsValue(symbol))
            {
                throw new ArgumentException(
                    $"\"{name}\" cannot be a value's symbol: use one character other than space and - | # ( ) ^ !, as in new {{ a = 1 }}.",
                    nameof(values));
            }
            _entries[symbol] = value;
        }
    }

    public bool IsGiven { get; }

    public IEnumerable<Rune> Symbols => _entries.Keys;

    public bool Has(Rune symbol) => _entries.ContainsKey(symbol);

    /// <summary>What the map holds for a symbol. With no map, it is the symbol itself as a value of the type.</summary>
    public bool TryGet(Rune symbol, Type type, out object? value)
    {
        if (IsGiven)
            return _entries.TryGetValue(symbol, out value);
        type = Nullable.GetUnderlyingType(type) ?? type;
        value = type.IsAssignableFrom(typeof(string)) ? symbol.ToString()
            : type == typeof(char) && symbol.IsBmp ? (char)symbol.Value
            : type == typeof(Unit) ? Unit.Default
            : symbol.Value is >= '0' and <= '9' ? Numbers.As(symbol.Value - '0', type)
            : null;
        return value is not null;
    }

    /// <summary>What a mark stands for.</summary>
    /// <exception cref="MarbleFormatException">It stands for nothing.</exception>
    public object? Get(Diagram diagram, Mark mark, Type type) => TryGet(mark.Symbol, type, out var value) ? value : throw diagram.ErrorAt(
        mark,
        IsGiven
            ? $"The map has no value for '{mark.Symbol}': add one. It has {ValueText.List(Symbols.Select(s => $"'{s}'"), "none")}."
            : $"'{mark.Symbol}' is not a value of type {ValueText.NameOf(type)}: pass a map, as in new {{ {mark.Symbol} = ... }}.");

    /// <summary>The symbol that stands for a value where there is no map, if one does.</summary>
    public static Rune? OwnSymbol(object? value)
    {
        var text = value switch
        {
            string or char => value.ToString(),
            Unit => "x",
            _ => Numbers.As(value, typeof(int)) is int digit and >= 0 and <= 9 ? digit.ToString(CultureInfo.InvariantCulture) : null,
        };
        return text is { Length: 1 or 2 } && Rune.TryGetRuneAt(text, 0, out var symbol) && symbol.Utf16SequenceLength == text.Length
            && Mark.IsValue(symbol) && !Rune.IsControl(symbol) && !Rune.IsWhiteSpace(symbol) ? symbol : null;
    }

    /// <summary>The value as one of the type. A number changes its type if it loses nothing, so that 1 will do for 1L.</summary>
    public static bool TryConvert(object? value, Type type, out object? converted)
    {
        var inner = Nullable.GetUnderlyingType(type);
        converted = type.IsInstanceOfType(value) ? value : Numbers.As(value, inner ?? type);
        return converted is not null || (value is null && (inner is not null || !type.IsValueType));
    }

    private static IEnumerable<(object? Key, object? Value)> Pairs(object? values) => values switch
    {
        null => [],
        IEnumerable items => items.Cast<object?>().Select(item => Structure.AsPair(item) ?? throw new ArgumentException(
            $"The values must be a dictionary or an object such as new {{ a = 1 }}, but they are {ValueText.Of(values)}.", nameof(values))),
        _ => values.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(property => ((object?)property.Name, property.GetValue(values))),
    };
}
