using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads a <see cref="TimePattern"/>.</summary>
internal static partial class PatternForm
{
    private static readonly Form<TimePattern> Form = Build();

    public static KeySet Keys => Form.Keys;

    public static TimePattern Read(Value mapping, Func<Member, string?>? advise = null)
    {
        // Such a pattern would match every time, which is not why anyone starts to write a key.
        if (mapping.Members is [var first, ..] && mapping.Members.All(member => member.Value.IsNull) && Keys.Find(first) is { } key)
            throw new FormatException($"{key} has no value, which leaves the pattern empty; give it one, or write {{}} for every time");
        return Form.Read(mapping, new TimePattern(), advise);
    }

    /// <summary>VirtualDate for Crystal writes some patterns as a YAML document inside a string. This opens such a string.</summary>
    public static Value Unnest(Value value) => value.Node is ScalarNode text && NestedStart().IsMatch(text.Text)
        ? value with { Node = value.Document.ReadNested(text) }
        : value;

    private static Form<TimePattern> Build()
    {
        var form = new Form<TimePattern>("a pattern");
        foreach (var field in Field.All)
            form.Add(field.Key, (pattern, value) => pattern.With(field, ReadField(value, field)));
        form.Add("location", (pattern, value) => pattern with { Zone = value.Zone });
        form.Add("default_match", (pattern, value) => pattern with { DefaultMatch = value.Boolean });
        return form;
    }

    private static PatternField ReadField(Value value, Field field)
    {
        if (value.Node is ListNode)
            return PatternField.AnyOf([.. value.Each(item => PatternField.Check(ReadTerms(item, field), field))]);
        return ReadTerms(value, field);
    }

    private static PatternField ReadTerms(Value value, Field field)
    {
        if (value.AsBoolean is { } all)
            return all;
        if (value.Node is MapNode)
            throw value.Expected("a value (5), a list (1,15,-1) or a range (10..20)");
        if (Thousands().IsMatch(value.Text) && field.Max > 999)
            throw value.Expected("one number or a list", "write a number with no separators, or a list with a space after each comma");
        return value.AsInteger is { } number ? (PatternField)number : value.Text;
    }

    [GeneratedRegex(@"^\s*(---|\{|[A-Za-z_ -]+:\s)")]
    private static partial Regex NestedStart();

    // Nobody pads the items of a list as in 2,026.
    [GeneratedRegex(@"^(?=.*,0)[1-9][0-9]{0,2}(,[0-9]{3})+$")]
    private static partial Regex Thousands();
}
