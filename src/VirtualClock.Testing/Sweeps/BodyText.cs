using System.Text.RegularExpressions;

namespace VirtualClock.Testing;

/// <summary>A call of AnyCold, AnyHot or AnyTime in the text of a body.</summary>
/// <param name="Place">All of it, from the name of the method to its closing parenthesis.</param>
/// <param name="Kind">Which of the three it is.</param>
/// <param name="TypeArgument">The type in its angle brackets, if it has those.</param>
/// <param name="Arguments">The text of each argument.</param>
internal sealed record InputCall(Range Place, InputKind Kind, string? TypeArgument, List<string> Arguments);

/// <summary>The C# of a sweep's body, read only as far as it takes to put diagrams in place of its generated inputs.</summary>
/// <param name="Head">All up to the arrow, as in <c>async m =&gt;</c>.</param>
/// <param name="Parameter">The name of the context.</param>
/// <param name="Code">The block or the expression after the arrow.</param>
internal sealed partial record BodyText(string Head, string Parameter, string Code)
{
    public bool IsBlock => Code.StartsWith('{');

    public bool IsAsync => AsyncWord().IsMatch(Head);

    /// <summary>Null if the text is not a lambda, but the name of a method or of a variable.</summary>
    public static BodyText? Read(string text) => LambdaHead().Match(text) is { Success: true } head
        ? new BodyText(Figure.OneLine(head.Value.TrimEnd()), head.Groups["name"].Value, Unindent(text[head.Length..]))
        : null;

    /// <summary>The calls in the order in which they run; null if one is in a lambda or an inner block, or inside another.</summary>
    public List<InputCall>? Calls()
    {
        // With comments and literals blanked out, each bracket and comma is one of the code's.
        var code = CommentOrLiteral().Replace(Code, found => new string(' ', found.Length));
        List<InputCall> calls = [];
        foreach (var call in AnyCall().Matches(code).Cast<Match>())
        {
            var open = call.Index + call.Length;
            if (!RunsOnce(code.AsSpan((IsBlock ? 1 : 0)..call.Index)) || Commas(code, open) is not [.., var close] commas
                || (calls is [.., var last] && last.Place.End.Value > call.Index))
            {
                return null;
            }
            calls.Add(new InputCall(
                call.Index..(close + 1),
                Enum.Parse<InputKind>(call.Groups["kind"].Value),
                call.Groups["type"].Success ? call.Groups["type"].Value : null,
                [.. commas.Prepend(open - 1).Zip(commas, (from, to) => Code[(from + 1)..to].Trim())]));
        }
        return calls;
    }

    // The compiler gives the lines after the first as they stand in the file.
    private static string Unindent(string code)
    {
        var lines = code.ReplaceLineEndings("\n").Split('\n');
        var margin = lines.Skip(1).Where(line => line.Trim().Length > 0).Select(line => line.Length - line.TrimStart().Length)
            .DefaultIfEmpty().Min();
        var indent = code.StartsWith('{') ? "" : "    ";
        return string.Join('\n', lines.Select((line, i) => i == 0 ? line : line.Trim().Length == 0 ? "" : indent + line[margin..]));
    }

    private static bool RunsOnce(ReadOnlySpan<char> before)
    {
        // The brackets that are open, and the arrows whose lambdas have not ended.
        Stack<char> open = [];
        for (var i = 0; i < before.Length; i++)
        {
            while (before[i] is ',' or ';' or ')' or ']' or '}' && open.TryPeek(out var top) && top == '>')
                open.Pop();
            if (before[i] is '(' or '[' or '{' || before[..(i + 1)].EndsWith("=>"))
                open.Push(before[i]);
            else if (before[i] is ')' or ']' or '}')
                open.TryPop(out _);
        }
        return !open.Contains('{') && !open.Contains('>');
    }

    // The commas between the arguments, and last the closing parenthesis; nothing if there is none.
    private static List<int> Commas(string code, int start)
    {
        (List<int> commas, var depth) = ([], 0);
        for (var i = start; i < code.Length; i++)
        {
            depth += code[i] switch { '(' or '[' or '{' => 1, ')' or ']' or '}' => -1, _ => 0 };
            if (depth < 0)
                return [.. commas, i];
            if (depth == 0 && code[i] == ',')
                commas.Add(i);
        }
        return [];
    }

    [GeneratedRegex(@"\A(?:(?:static|async)\s+)*(?:(?<name>@?\w+)|(?:[\w.<>]+\s*)?\(\s*(?:[\w.]+\s+)?(?<name>@?\w+)\s*\))\s*=>\s*")]
    private static partial Regex LambdaHead();

    [GeneratedRegex(@"\basync\s")]
    private static partial Regex AsyncWord();

    [GeneratedRegex(@"(?<=\.\s*)Any(?<kind>Cold|Hot|Time)\s*(?:<(?<type>[^()]+)>\s*)?\(")]
    private static partial Regex AnyCall();

    [GeneratedRegex("""//.*|/\*(?s:.*?)\*/|("{3,})(?s:.*?)\1|@\$?"(?:[^"]|"")*"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'""")]
    private static partial Regex CommentOrLiteral();
}
