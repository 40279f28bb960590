using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>
/// The values that one field of a <see cref="TimePattern"/> allows. Write it as <c>true</c>, <c>false</c>, a number, a
/// <see cref="DayOfWeek"/>, a collection, or text such as <c>"1,15,-1"</c>, <c>"10..20"</c>, <c>"10...20"</c> (end excluded),
/// <c>"10..-7/2"</c> or <c>"mon..fri"</c>. Negative numbers count from the end. It is checked when a pattern takes it.
/// </summary>
[CollectionBuilder(typeof(PatternField), nameof(AnyOf))]
public sealed class PatternField : IEquatable<PatternField>
{
    // Shared, since nearly every pattern has a few of them.
    private static readonly PatternField[] Small = [.. Enumerable.Range(0, 60).Select(Single)];

    private readonly string _text;
    private readonly bool _isText;
    private readonly bool _isWeekdays;

    private PatternField(Term[] terms, string text, bool isText = false, bool isWeekdays = false, Func<int, bool>? predicate = null) =>
        (Terms, _text, _isText, _isWeekdays, Predicate) = (terms, text, isText, isWeekdays, predicate);

    internal Term[] Terms { get; }

    internal Func<int, bool>? Predicate { get; }

    /// <summary>Whether it lists single values only, as a fixed time of day does.</summary>
    internal bool IsListed => Predicate is null && Array.TrueForAll(Terms, term => term.Kind == TermKind.Value);

    /// <summary>Whether it is <c>true</c> or <c>*</c>.</summary>
    internal bool IsAll => Terms is [{ Kind: TermKind.All, Step: 1 }];

    /// <summary>Every value, or none.</summary>
    public static implicit operator PatternField(bool all) => new(all ? [new Term(TermKind.All, 0, 0)] : [], all ? "true" : "false");

    /// <summary>One value.</summary>
    public static implicit operator PatternField(int value) => (uint)value < Small.Length ? Small[value] : Single(value);

    /// <summary>One day of the week.</summary>
    public static implicit operator PatternField(DayOfWeek day)
    {
        var term = Term.Value(day == DayOfWeek.Sunday ? 7 : (int)day);
        return new PatternField([term], term.Print(Field.DayOfWeek), isWeekdays: true);
    }

    /// <summary>The text form. Bad text is reported when a pattern takes it, with the field's name.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator PatternField?(string? text) =>
        text is null ? null : new PatternField(FieldText.Parse(text, null).Terms, text.Trim(), isText: true);

    /// <summary>Any of these values.</summary>
    public static implicit operator PatternField(int[] values) => Of(values);

    /// <summary>Any of these values.</summary>
    public static implicit operator PatternField(List<int> values) => Of(values);

    /// <summary>Any of these values.</summary>
    public static implicit operator PatternField(HashSet<int> values) => Of(values);

    /// <summary>Any of these days of the week.</summary>
    public static implicit operator PatternField(DayOfWeek[] days) => AnyOf([.. days]);

    /// <summary>Any of these days of the week.</summary>
    public static implicit operator PatternField(List<DayOfWeek> days) => AnyOf([.. days]);

    /// <summary>Any of these days of the week.</summary>
    public static implicit operator PatternField(HashSet<DayOfWeek> days) => AnyOf([.. days]);

    /// <summary>Whether both have the same values and ranges, in any order and under any names.</summary>
    public static bool operator ==(PatternField? left, PatternField? right) => Equals(left, right);

    /// <summary>Whether they differ in a value or a range.</summary>
    public static bool operator !=(PatternField? left, PatternField? right) => !Equals(left, right);

    /// <summary>Any value that one of the parts allows. A collection expression such as <c>[1, 15, "20..25"]</c> calls this.</summary>
    /// <exception cref="ArgumentException">A part is null or a predicate.</exception>
    public static PatternField AnyOf(params ReadOnlySpan<PatternField> parts)
    {
        var (terms, texts, isText, isWeekdays) = (new List<Term>(), new List<string>(), false, false);
        foreach (var part in parts)
        {
            if (part is not { Predicate: null })
                throw new ArgumentException(
                    "a list cannot hold null or a predicate; write one predicate for the whole field", nameof(parts));
            terms.AddRange(part.Terms);
            if (!part._text.Equals("false", StringComparison.OrdinalIgnoreCase))
                texts.Add(part.IsAll ? "*" : part._text);
            (isText, isWeekdays) = (isText || part._isText, isWeekdays || part._isWeekdays);
        }
        return new PatternField([.. terms], texts.Count == 0 ? "false" : string.Join(',', texts), isText, isWeekdays);
    }

    /// <summary>
    /// The values for which a predicate is true. It must be pure: it is asked about each value of the field ahead of time, never about
    /// negative ones, so a search knows when there is no match. A pattern with a predicate cannot be saved to a file.
    /// </summary>
    public static PatternField Where(Func<int, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new PatternField([], "(predicate)", predicate: predicate);
    }

    /// <summary>The items of its list, each a value or a range; for a predicate, itself.</summary>
    public IEnumerator<PatternField> GetEnumerator() => (Predicate is null
        ? Terms.Select(term => new PatternField([term], term.Print(null)))
        : [this]).GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(PatternField? other) =>
        other is not null && Predicate == other.Predicate && Terms.ToHashSet().SetEquals(other.Terms);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as PatternField);

    /// <inheritdoc/>
    public override int GetHashCode() => Terms.Distinct().Aggregate(0, (hash, term) => hash ^ term.GetHashCode());

    /// <summary>The text form, as it was written.</summary>
    public override string ToString() => _text;

    /// <summary>Returns the value if the field can take it.</summary>
    /// <exception cref="FormatException">It is text, and the field cannot take it.</exception>
    /// <exception cref="ArgumentException">It is not text, and the field cannot take it.</exception>
    internal static PatternField? Check(PatternField? value, Field field)
    {
        if (value is null)
            return null;
        var problem = value._isText ? FieldText.Parse(value._text, field).Problem : null;
        if (value._isWeekdays && field != Field.DayOfWeek)
            problem ??= $"{field.Key} cannot be a day of the week ({value}); set DayOfWeek instead";
        foreach (var term in value.Terms)
            problem ??= term.Problem(field);
        return problem is null ? value : throw (value._isText ? new FormatException(problem) : new ArgumentException(problem));
    }

    /// <summary>The values allowed where the field's greatest value is <paramref name="max"/>, in any order, perhaps repeated.</summary>
    internal IEnumerable<int> Values(Field field, int max) => Predicate is null
        ? Terms.SelectMany(term => term.Values(field, max))
        : new Term(TermKind.All, 0, 0).Values(field, max).Where(Predicate);

    private static PatternField Single(int value) => new([Term.Value(value)], English.Number(value));

    private static PatternField Of(IEnumerable<int> values) => AnyOf([.. values]);
}
