namespace VirtualClock.Formats;

/// <summary>A key as it was written, where it stands, and its value.</summary>
internal sealed record Member(string Key, Node Value, Position At = default)
{
    /// <summary>The key without the differences that do not count.</summary>
    public string Name { get; } = Fold(Key);

    /// <summary>Makes <c>day_of_week</c>, <c>Day of Week</c>, <c>day-of-week</c> and <c>dayOfWeek</c> the same.</summary>
    public static string Fold(string key)
    {
        if (!key.AsSpan().ContainsAnyExceptInRange('a', 'z'))
            return key;
        var folded = key.Length <= 64 ? stackalloc char[key.Length] : new char[key.Length];
        var length = 0;
        foreach (var letter in key)
        {
            // A no-break space before a key looks like indentation but is none, so it stays and makes the key unknown.
            if (letter is not (' ' or '_' or '-') && (length == 0 || !char.IsWhiteSpace(letter)))
                folded[length++] = char.ToLowerInvariant(letter);
        }
        return new string(folded[..length]);
    }
}
