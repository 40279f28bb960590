using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

internal enum HclKind
{
    /// <summary>A name or a number.</summary>
    Word,

    /// <summary>A quoted string or a heredoc, with its escapes and interpolations as they are written.</summary>
    Text,

    /// <summary>Any other character, or the end of a line.</summary>
    Mark,

    End,
}

internal readonly record struct HclToken(HclKind Kind, string Text, Position At)
{
    public bool Is(string marks) => Kind == HclKind.Mark && marks.Contains(Text[0], StringComparison.Ordinal);
}

/// <summary>Cuts Terraform's language into tokens, without its comments.</summary>
internal sealed partial class HclScanner(DocumentReader document)
{
    private readonly string _text = document.Text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    private int _index;
    private int _counted;
    private int _line = 1;
    private int _lineStart;

    private ReadOnlySpan<char> Rest => _text.AsSpan(_index);

    public HclToken Next()
    {
        SkipBlanks();
        var (start, at) = (_index, Here());
        if (Rest.IsEmpty)
            return new(HclKind.End, "", at);
        if (Rest[0] == '"')
        {
            SkipString(at, depth: 0);
            return new(HclKind.Text, _text[(start + 1)..(_index - 1)], at);
        }
        if (Rest.StartsWith("<<") && Heredoc().Match(_text, _index) is { Success: true } heredoc)
            return new(HclKind.Text, ReadHeredoc(heredoc, at), at);
        while (Rest is [var letter, ..] && (char.IsLetterOrDigit(letter) || letter == '_' || (letter == '-' && _index > start)))
            _index++;
        return _index > start ? new(HclKind.Word, _text[start.._index], at) : new(HclKind.Mark, _text[start..++_index], at);
    }

    public ScheduleFileException Unclosed(Position at, string what) =>
        document.Errors.Fatal(at, $"invalid Terraform: this {what} is not closed; close it, and try terraform validate");

    private Position Here()
    {
        for (; _counted < _index; _counted++)
        {
            if (_text[_counted] == '\n')
                (_line, _lineStart) = (_line + 1, _counted + 1);
        }
        return new(_line, _index - _lineStart + 1);
    }

    private void SkipBlanks()
    {
        while (true)
        {
            if (Rest is [not '\n' and var blank, ..] && char.IsWhiteSpace(blank))
                _index++;
            else if (Rest is ['#', ..] or ['/', '/', ..])
                _index += Rest.IndexOf('\n') is >= 0 and var end ? end : Rest.Length;
            else if (Rest is ['/', '*', ..])
                _index += Rest[2..].IndexOf("*/") is >= 0 and var end ? end + 4 : throw Unclosed(Here(), "comment");
            else
                return;
        }
    }

    // An interpolation may hold braces, line ends and more strings.
    private void SkipString(Position at, int depth)
    {
        document.CheckDepth(depth, at);
        var braces = 0;
        for (_index++; braces > 0 || Rest is not ['"', ..];)
        {
            if (Rest.IsEmpty || (braces == 0 && Rest[0] == '\n'))
                throw Unclosed(at, "string");
            if (Rest[0] == '"')
            {
                SkipString(at, depth + 1);
                continue;
            }
            (var length, braces) = (braces, Rest is ['\\', _, ..], Rest is ['$', '$', '{', ..] or ['%', '%', '{', ..]) switch
            {
                (0, true, _) => (2, 0),
                (0, _, true) => (3, 0),
                (0, _, _) => Rest is ['$' or '%', '{', ..] ? (2, 1) : (1, 0),
                _ => (1, braces + (Rest[0] == '{' ? 1 : Rest[0] == '}' ? -1 : 0)),
            };
            _index += length;
        }
        _index++;
    }

    private string ReadHeredoc(Match opening, Position at)
    {
        var start = _index += opening.Length;
        for (; !Rest.IsEmpty; _index = Math.Min(_index + 1, _text.Length))
        {
            var line = Rest.IndexOf('\n') is >= 0 and var end ? Rest[..end] : Rest;
            _index += line.Length;
            if (line.Trim().SequenceEqual(opening.Groups[1].ValueSpan))
                return _text[start..(_index - line.Length)];
        }
        throw Unclosed(at, "heredoc");
    }

    [GeneratedRegex(@"\G<<-?([\w-]+)[ \t]*\n")]
    private static partial Regex Heredoc();
}
