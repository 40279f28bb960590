namespace VirtualClock.Formats;

/// <summary>A part of a YAML or JSON document. Aliases and merge keys are already resolved.</summary>
internal abstract class Node
{
    public Position At { get; init; }

    /// <summary>Whether this is an empty value, <c>~</c> or <c>null</c>.</summary>
    public virtual bool IsNull => false;

    /// <summary>The items of a list. One value stands for a list of one, and null for an empty list.</summary>
    public virtual IReadOnlyList<Node> Items => IsNull ? [] : [this];

    /// <summary>How a message names this node.</summary>
    public abstract override string ToString();
}

/// <summary>
/// A value as it was written. The key that it stands under decides its type, so <c>NO</c> can be Norway, <c>09</c> is nine and
/// <c>01:30:00</c> is a span.
/// </summary>
/// <param name="text">The characters, with escapes resolved.</param>
/// <param name="isText">Whether it is certainly text, as quotes make it, and so not null, a number or a boolean.</param>
internal sealed class ScalarNode(string text, bool isText) : Node
{
    public string Text => text;

    public bool IsText => isText;

    public override bool IsNull => !isText && text is "" or "~" or "null" or "Null" or "NULL";

    public override string ToString() => IsNull ? "an empty value" : $"'{text}'";
}

internal sealed class ListNode(IReadOnlyList<Node> items) : Node
{
    public override IReadOnlyList<Node> Items => items;

    public override string ToString() => "a list";
}

internal sealed class MapNode(IReadOnlyList<Member> members) : Node
{
    /// <summary>The keys, which are distinct, and their values.</summary>
    public IReadOnlyList<Member> Members => members;

    /// <summary>The member with a key, however the file spells it.</summary>
    public Member? Find(string key)
    {
        var name = Member.Fold(key);
        for (var i = 0; i < members.Count; i++)
        {
            if (members[i].Name == name)
                return members[i];
        }
        return null;
    }

    public override string ToString() => "a mapping";
}
