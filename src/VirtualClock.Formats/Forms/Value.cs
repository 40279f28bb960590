using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>The node under a key, read as the type that the key wants. A mismatch throws a FormatException that names the key.</summary>
/// <param name="Key">The key, spelled as in the manual.</param>
/// <param name="Node">What the file has there.</param>
/// <param name="Document">The file, for values that have parts with errors of their own.</param>
internal readonly record struct Value(string Key, Node Node, DocumentReader Document)
{
    public ErrorLog Errors => Document.Errors;

    /// <summary>Text exactly as written, for ids and other names of the user's own.</summary>
    public string Verbatim => Node is ScalarNode { IsNull: false } scalar ? scalar.Text : throw Expected("a single value");

    public string Text => Verbatim.Trim();

    public int Integer => AsInteger ?? throw Expected(Plain?.Length > 9 ? "a whole number of at most nine digits" : "a whole number");

    // Spreadsheets add .0 to whole numbers. 5.000 is refused, because it may be five thousand.
    public int? AsInteger => Plain?.EndsWith(".000", StringComparison.Ordinal) == false
        && int.TryParse(Plain, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        ? number
        : null;

    public double Number =>
        double.TryParse(Plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw Expected("a number with a decimal point, such as 52.52");

    public bool Boolean => AsBoolean ?? throw Expected("true or false");

    public bool? AsBoolean => Plain?.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" or "Y" => true,
        "FALSE" or "NO" or "OFF" or "N" => false,
        _ => null,
    };

    public TimeSpan Span => SpanOr("a span of time");

    public IReadOnlyList<Member> Members => (Node as MapNode ?? throw Expected("a mapping of keys to values")).Members;

    public string Zone => Document.FindZone(Text);

    private string? Plain => (Node as ScalarNode)?.Text.Trim();

    /// <summary>A span, for a key that takes other things too.</summary>
    public TimeSpan SpanOr(string wanted) =>
        SpanText.TryParse(Plain ?? "", out var span) ? span : throw Expected(wanted, SpanText.Advice(Plain) ?? SpanText.Forms);

    /// <summary>One of an enum's names, in any letter case.</summary>
    public T Choice<T>()
        where T : struct, Enum => Choice(Enum.GetValues<T>());

    /// <summary>The choice that prints as this value, in any letter case.</summary>
    public T Choice<T>(T[] choices)
        where T : notnull
    {
        var names = Array.ConvertAll(choices, choice => Member.Fold(choice.ToString()!));
        return Array.IndexOf(names, Member.Fold(Plain ?? "")) is >= 0 and var index
            ? choices[index]
            : throw Expected(English.List(names, "or"));
    }

    /// <summary>Parses the text, and puts the key in front of the parser's refusal.</summary>
    public T Parsed<T>(Func<string, T> parse)
    {
        var text = Text;
        try
        {
            return parse(text);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{Key} {error.Message}", error);
        }
    }

    /// <summary>Reads each item of a list, or a lone value, and logs each one's mistakes where it stands.</summary>
    public List<T> Each<T>(Func<Value, T?> read)
    {
        List<T> items = [];
        foreach (var node in Node.Items)
        {
            var item = this with { Node = node };
            if (Errors.Try(node.At, () => read(item), out var result) && result is not null)
                items.Add(Document.Shared(result));
        }
        return items;
    }

    public FormatException Expected(string wanted, string? advice = null) =>
        new($"{Key} must be {wanted}, but found {Node}{(advice is null ? "" : "; ")}{advice}");
}
