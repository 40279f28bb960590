namespace VirtualClock.Cli;

/// <summary>One line of a .gitignore, as gitignore(5) describes it. Matching never backtracks further than the last star.</summary>
internal sealed class IgnorePattern
{
    private readonly string[] _parts;
    private readonly bool _isAnchored;
    private readonly bool _isForFolders;

    private IgnorePattern(string text)
    {
        (IsException, _isForFolders) = (text[0] == '!', text[^1] == '/');
        text = text[(IsException ? 1 : 0)..^(_isForFolders ? 1 : 0)];
        _isAnchored = text.Contains('/', StringComparison.Ordinal);
        _parts = (text.StartsWith('/') ? text[1..] : text).Split('/');

        // At the end, two stars stand for all that is inside, but not for the folder itself.
        if (_parts is [_, .., "**"])
            _parts = [.. _parts, "*"];
    }

    /// <summary>Whether it starts with <c>!</c>, and so takes back what an earlier line ignores.</summary>
    public bool IsException { get; }

    /// <summary>The pattern of a line, or null for a comment or a blank line.</summary>
    public static IgnorePattern? Parse(string line)
    {
        var text = line.TrimEnd(' ');
        return text is "" or ['#', ..] ? null : new(text.EndsWith('\\') && text.Length < line.Length ? $"{text} " : text);
    }

    /// <param name="path">The names from the .gitignore's folder down to the file.</param>
    /// <param name="isFolder">Whether the last of them is a folder.</param>
    public bool Matches(ReadOnlySpan<string> path, bool isFolder)
    {
        if (_isForFolders && !isFolder)
            return false;
        if (!_isAnchored)
            return Fits(_parts[0], path[^1]);
        var (part, name, lastStars, resume) = (0, 0, -1, 0);
        while (name < path.Length)
        {
            if (part < _parts.Length && _parts[part] == "**")
                (lastStars, resume) = (part++, name);
            else if (part < _parts.Length && Fits(_parts[part], path[name]))
                (part, name) = (part + 1, name + 1);
            else if (lastStars >= 0)
                (part, name) = (lastStars + 1, ++resume);
            else
                return false;
        }
        return part == _parts.Length;
    }

    private static bool Fits(ReadOnlySpan<char> glob, ReadOnlySpan<char> name)
    {
        var (at, letter, lastStar, resume) = (0, 0, -1, 0);
        while (letter < name.Length)
        {
            if (at < glob.Length && glob[at] == '*')
                (lastStar, resume) = (at++, letter);
            else if (Takes(glob[at..], name[letter]) is > 0 and var length)
                (at, letter) = (at + length, letter + 1);
            else if (lastStar >= 0)
                (at, letter) = (lastStar + 1, ++resume);
            else
                return false;
        }
        return !glob[at..].ContainsAnyExcept('*');
    }

    /// <summary>The length of the glob's first item if that matches a letter, or else 0.</summary>
    private static int Takes(ReadOnlySpan<char> glob, char letter) => glob switch
    {
        [] or ['\\'] => 0,
        ['?', ..] => 1,
        ['\\', var escaped, ..] => escaped == letter ? 2 : 0,
        ['[', ..] => InSet(glob, letter),
        _ => glob[0] == letter ? 1 : 0,
    };

    private static int InSet(ReadOnlySpan<char> glob, char letter)
    {
        var (first, isIn) = (glob is [_, '!' or '^', ..] ? 2 : 1, false);
        for (var i = first; i < glob.Length; i++)
        {
            if (glob[i] == ']' && i > first)
                return isIn == (first == 1) ? i + 1 : 0;
            i += glob[i..] is ['\\', _, ..] ? 1 : 0;
            var (low, high) = (glob[i], glob[i..] is [_, '-', not ']', ..] ? glob[i += 2] : glob[i]);
            isIn |= letter == low || (letter >= low && letter <= high);
        }
        return 0;
    }
}
