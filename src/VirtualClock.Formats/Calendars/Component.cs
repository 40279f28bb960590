namespace VirtualClock.Formats;

/// <summary>What stands between a BEGIN and its END, without the properties that have no bearing on times.</summary>
internal sealed class Component(string name, Position at)
{
    public string Name => name;

    public Position At => at;

    public List<Property> Properties { get; } = [];

    public List<Component> Children { get; } = [];

    /// <summary>The first mistake in the lines of an event or the like, if it is to be skipped for that.</summary>
    public (Position At, string Message)? Mistake { get; set; }

    /// <summary>What messages call it.</summary>
    public string Title =>
        (name == "VEVENT" ? "the event" : $"the {name}") + ((Find("SUMMARY") ?? Find("UID")) is { } label ? $" '{label.Text.Trim()}'" : "");

    /// <summary>The first property of a name that has a value.</summary>
    public Property? Find(string key)
    {
        foreach (var property in Properties)
        {
            if (property.Name == key)
                return property;
        }
        return null;
    }

    public IEnumerable<Property> All(string key) => Find(key) is null ? [] : Properties.Where(property => property.Name == key);
}
