using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>The keys that one kind of mapping takes.</summary>
/// <param name="owner">How a message names the mapping: "an entry".</param>
/// <param name="keys">The keys, spelled as in the manual.</param>
internal sealed class KeySet(string owner, params string[] keys)
{
    private readonly Dictionary<string, string> _byName = keys.ToDictionary(Member.Fold);

    public string Owner => owner;

    public IReadOnlyList<string> Keys => keys;

    /// <summary>The manual's spelling of a member's key, or null if it is not one of these.</summary>
    public string? Find(Member member) => _byName.GetValueOrDefault(member.Name);

    /// <summary>The members with known keys, empty ones included. Others are logged, with the advice or else a suggestion.</summary>
    public List<Value> Read(IEnumerable<Member> members, DocumentReader document, Func<Member, string?>? advise = null)
    {
        List<Value> values = [];
        foreach (var member in members)
        {
            if (Find(member) is { } key)
                values.Add(new Value(key, member.Value, document));
            else
                document.Errors.Add(member.At, $"unknown key '{member.Key}' in {owner}; {advise?.Invoke(member) ?? Suggest(member.Key)}");
        }
        return values;
    }

    private string Suggest(string key) =>
        char.IsWhiteSpace(key.FirstOrDefault()) ? "it starts with a no-break or other special space, so indent with plain spaces"
        : Spelling.Nearest(key, keys) is { } nearest ? $"did you mean '{nearest}'?"
        : $"the keys are {English.List(keys)}";
}
