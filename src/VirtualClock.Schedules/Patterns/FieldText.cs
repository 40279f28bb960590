using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>Reads the text form of a field, such as <c>1,15,-1</c> or <c>mon..fri</c>.</summary>
internal static partial class FieldText
{
    /// <summary>The terms, or what is wrong with the text. Without a field, the names of both months and weekdays are taken.</summary>
    public static (Term[] Terms, string? Problem) Parse(string text, Field? field)
    {
        text = text.Trim();
        if (bool.TryParse(text, out var all))
            return (all ? [new Term(TermKind.All, 0, 0)] : [], null);
        var items = text.Split(',', StringSplitOptions.TrimEntries);
        var terms = new Term[items.Length];
        for (var i = 0; i < items.Length; i++)
        {
            if (ParseTerm(items[i], field, out terms[i]) is { } problem)
                return ([], $"{field?.Key} '{text}' {problem}");
        }
        return (terms, null);
    }

    private static string? ParseTerm(string item, Field? field, out Term term)
    {
        term = default;
        var match = TermSyntax().Match(item);
        if (!match.Success)
        {
            return DashedRange().Match(item) is { Success: true } dashed
                ? $"has a dash for a range; write {dashed.Groups[1]}..{dashed.Groups[2]}"
                : "cannot be read; write a value (5), a list (1,15,-1), a range (10..20) or a range with a step (10..20/2)";
        }
        var (from, to, step) = (0, 0, 1);
        if (match.Groups["step"] is { Success: true } stepText
            && (!int.TryParse(stepText.ValueSpan, CultureInfo.InvariantCulture, out step) || step < 1))
            return $"has the step {stepText}; write a step of 1 or more that fits the field";
        var problem = ParseValue(match.Groups["from"], field, ref from) ?? ParseValue(match.Groups["to"], field, ref to);
        term = !match.Groups["from"].Success ? new Term(TermKind.All, 0, 0, step)
            : !match.Groups["to"].Success ? Term.Value(from)
            : new Term(match.Groups["dots"].Length == 2 ? TermKind.Range : TermKind.RangeWithoutEnd, from, to, step);
        return problem ?? (term.Kind == TermKind.Value && match.Groups["step"].Success
            ? $"has a step but no range; write {match.Groups["from"]}..-1/{step} to go on to the end"
            : null);
    }

    private static string? ParseValue(Group text, Field? field, ref int value)
    {
        if (!text.Success || int.TryParse(text.ValueSpan, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value))
            return null;
        if (!char.IsLetter(text.ValueSpan[0]))
            return $"has the number {text}, which is too large; write one in the field's range";
        value = field is null
            ? Math.Max(English.Find(English.Months, text.ValueSpan), English.Find(English.Weekdays, text.ValueSpan))
            : English.Find(field.Names ?? [], text.ValueSpan);
        if (value > 0)
            return null;
        if (field?.Names is not { } names)
            return $"has the name '{text}', but only month and day_of_week take names; write a number";
        var known = names.Select(name => name[..3]).Concat(names).Select(name => name.ToLowerInvariant()).ToList();
        return $"has the unknown name '{text}'; "
            + (Spelling.Nearest(text.Value, known) is { } nearest
                ? $"did you mean '{nearest}'?"
                : $"write {known[0]} to {known[names.Length - 1]}");
    }

    [GeneratedRegex(
        @"^(?:\*|(?<from>[+-]?[0-9]+|\p{L}+)(?:\s*(?<dots>\.{2,3})\s*(?<to>[+-]?[0-9]+|\p{L}+))?)(?:\s*/\s*(?<step>-?[0-9]+))?$")]
    private static partial Regex TermSyntax();

    [GeneratedRegex(@"^(\w+)\s*-\s*(\w+(?:/[0-9]+)?)$")]
    private static partial Regex DashedRange();
}
