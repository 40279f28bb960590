using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>Works out the values of a CloudFormation template that depend only on its defaults, its mappings and its loops.</summary>
/// <param name="Import">The file.</param>
/// <param name="Root">The template.</param>
internal sealed partial record TemplateValues(Import Import, MapNode Root)
{
    private const int LongestValue = 1000;

    private ImmutableDictionary<string, string> Loops { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The values within one round of a loop.</summary>
    public TemplateValues With(string name, string value) => this with { Loops = Loops.SetItem(name, value) };

    /// <summary>A key within loops, with their values filled in.</summary>
    public string Name(string key) => Loops.Aggregate(key, (name, loop) => name.Length > LongestValue ? name : name
        .Replace($"${{{loop.Key}}}", loop.Value, StringComparison.Ordinal)
        .Replace($"&{{{loop.Key}}}", string.Concat(loop.Value.Where(char.IsAsciiLetterOrDigit)), StringComparison.Ordinal));

    /// <summary>The member with its plain value, or null if that is known only at deployment.</summary>
    public Member? Resolve(Member member) => Evaluate(member.Value, member) is ScalarNode value
        && !value.Text.Contains("{{resolve:", StringComparison.Ordinal)
            ? member with { Value = new ScalarNode(value.Text, value.IsText) { At = member.Value.At } }
            : null;

    /// <summary>The items of a loop's collection, or null if they are known only at deployment.</summary>
    public List<string>? Items(Member collection)
    {
        var items = Evaluate(collection.Value, collection) switch
        {
            ScalarNode listed => [.. listed.Text.Split(',', StringSplitOptions.TrimEntries)],
            ListNode list => list.Items.Select(item => Text(item, collection)).ToList(),
            _ => [null],
        };
        return items.Contains(null) ? null : [.. items.OfType<string>()];
    }

    // The user's own names differ by letter case.
    private static Node? Child(Node? node, string? name) => (node as MapNode)?.Members.FirstOrDefault(each => each.Key == name)?.Value;

    private string? Text(Node node, Member owner) => (Evaluate(node, owner) as ScalarNode)?.Text;

    private Node? Evaluate(Node node, Member owner) => (Import.Document.TagOf(node), node) switch
    {
        ({ } tag, _) => Call(tag[1..], node, owner),
        (null, MapNode { Members: [var call] }) => Call(call.Key.Replace("Fn::", "", StringComparison.Ordinal), call.Value, owner),
        _ => node,
    };

    private Node? Call(string function, Node argument, Member owner) => (function, argument) switch
    {
        ("Ref", ScalarNode name) => Reference(name.Text, owner),
        ("Sub", ScalarNode text) => Substitute(text.Text, owner),
        ("FindInMap", ListNode { Items: [var map, var top, var second] }) =>
            Child(Child(Child(Root.Find("Mappings")?.Value, Text(map, owner)), Text(top, owner)), Text(second, owner)),
        _ => null,
    };

    private ScalarNode? Reference(string name, Member owner)
    {
        if (Loops.TryGetValue(name, out var item))
            return new ScalarNode(item, isText: true);

        // The default of a parameter that comes from Systems Manager is the key under which its value is stored.
        var parameter = Child(Root.Find("Parameters")?.Value, name);
        if (Child(parameter, "Default") is not ScalarNode { IsNull: false, Text.Length: > 0 } value
            || (Child(parameter, "Type") as ScalarNode)?.Text.StartsWith("AWS::SSM::Parameter::", StringComparison.Ordinal) == true)
        {
            return null;
        }
        var verb = Import.Document.TagOf(owner.Value) == "!Ref" || Child(owner.Value, "Ref") is not null ? "is" : "uses";
        Import.Errors.Warn(owner.Value.At, $"{owner.Key} {verb} the parameter {name}; here it has its default, {value}");
        return value;
    }

    private ScalarNode? Substitute(string text, Member owner)
    {
        var isKnown = text.Length <= LongestValue;
        var result = !isKnown ? text : Variable().Replace(text, variable =>
        {
            var value = Reference(variable.Groups[1].Value, owner)?.Text;
            isKnown &= value?.Length <= LongestValue;
            return isKnown ? value! : "";
        });
        return isKnown ? new ScalarNode(result, isText: true) : null;
    }

    [GeneratedRegex(@"\$\{([^}]*)\}")]
    private static partial Regex Variable();
}
