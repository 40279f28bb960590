using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock.Testing;

/// <summary>Writes one run of a sweep as an ordinary marble test, from the text of the sweep's own body.</summary>
/// <param name="method">How to call it, as in <c>MarbleTest.Run</c>.</param>
/// <param name="bodyText">The body as the compiler gave it.</param>
/// <param name="frameText">The frame as the compiler gave it, if there is one.</param>
/// <param name="isAwaited">Whether the body returns something to await.</param>
internal sealed partial class PastedTest(string method, string? bodyText, string? frameText, bool isAwaited)
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(string)] = "string",
        [typeof(char)] = "char",
        [typeof(bool)] = "bool",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(double)] = "double",
        [typeof(decimal)] = "decimal",
        [typeof(object)] = "object",
    };

    public string Write(Trial trial, FrameScale frame)
    {
        var body = BodyText.Read(bodyText ?? "body") ?? new BodyText("m =>", "m", $"{Callable(bodyText ?? "body")}(m)");
        var (scenario, m) = (trial.Played, body.Parameter);
        var code = WithDiagrams(body, trial.Inputs, frame);
        List<string> opening = code is null ? [.. Given(m, trial.Inputs, frame)] : [];
        var only = trial.HasSkippedClaims && trial.FailedOnly(ClaimKind.Contract) ? ", contractOnly: true" : "";
        if ((scenario.LeaveAt ?? trial.LeftEndlessAt) is { } time)
            opening.Add($"{m}.UnsubscribeAt({Quote(DiagramPrinter.Write([new Mark(time, Mark.Unsubscribe)], frame))}{only});");
        if (scenario.LeaveInValue is { } count)
            opening.Add(string.Create(CultureInfo.InvariantCulture, $"{m}.UnsubscribeInOnNext({count}{only});"));

        var rest = (frameText is null ? "" : $", frame: {Figure.OneLine(frameText)}") + (scenario.TaskOrder is { } order
            ? string.Create(CultureInfo.InvariantCulture, $", clock: MarbleTest.ClockWithTaskOrder({order})")
            : "");
        return $"{method}({body.Head}{Join(body, opening, code ?? body.Code)}{rest});";
    }

    private static string Callable(string expression) => Name().IsMatch(expression) ? expression : $"({expression})";

    private static string Quote(string diagram) =>
        $"\"{diagram.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private static IEnumerable<int> ValuesSent(Input input) =>
        input.Script.Steps.Where(step => !step.IsEnd).Select(step => step.Value).Distinct().Order();

    private static IEnumerable<string> Given(string m, List<Input> inputs, FrameScale frame) => inputs
        .Where(input => !input.Values.AreOwnSymbols)
        .SelectMany(input => ValuesSent(input).Select(i => $"// {input.Values.SymbolOf(i)} = {ValueText.Of(input.Values[i])}")).Distinct()
        .Append($"{m}.Given({string.Join(", ", inputs.Select(input => Quote(input.Diagram(frame))))});");

    // Null unless it is certain which call asked for which input, and each can be written out.
    private static string? WithDiagrams(BodyText body, List<Input> inputs, FrameScale frame)
    {
        if (body.Calls() is not { } calls || !inputs.TrueForAll(input => input.IsFromBody)
            || !calls.Select(call => call.Kind).SequenceEqual(inputs.Select(input => input.Script.Limits.Kind)))
        {
            return null;
        }
        var code = body.Code;
        foreach (var (call, input) in calls.Zip(inputs).Reverse())
        {
            if (OrdinaryCall(call, input, frame) is not { } ordinary)
                return null;
            code = code[..call.Place.Start] + ordinary + code[call.Place.End..];
        }
        return code;
    }

    private static string? OrdinaryCall(InputCall call, Input input, FrameScale frame)
    {
        var (diagram, values) = (Quote(input.Diagram(frame)), input.Values);
        if (call.Kind == InputKind.Time)
            return $"Time({diagram})";
        if ((call.TypeArgument ?? TypeName(values.Type)) is not { } type)
            return null;
        var name = type == "string" ? $"{call.Kind}" : $"{call.Kind}<{type}>";
        if (values.AreOwnSymbols || !ValuesSent(input).Any())
            return $"{name}({diagram})";

        // A lone argument may be an array of the values, and some expressions have no type of their own.
        var arguments = call.Arguments.Skip(values.FollowOptions ? 1 : 0).ToList();
        return arguments.Count != values.Count || arguments.Count == 1 || arguments.Exists(NeedsTargetType().IsMatch)
            ? null
            : $"{name}({diagram}, new {{ {string.Join(", ", ValuesSent(input).Select(i => $"{values.SymbolOf(i)} = {arguments[i]}"))} }})";
    }

    // The names in a tuple, and what may be null, are not known at run time.
    private static string? TypeName(Type type) => Keywords.GetValueOrDefault(type)
        ?? (type.IsGenericType || type.IsArray || !Name().IsMatch(type.Name) ? null
            : type.DeclaringType is not { } outer ? type.Name
            : TypeName(outer) is { } outerName ? $"{outerName}.{type.Name}"
            : null);

    private string Join(BodyText body, List<string> opening, string code)
    {
        var lines = string.Concat(opening.Select(line => $"\n    {line}"));
        var statement = (isAwaited && !body.IsAsync ? "return " : "") + code.Replace("\n", "\n    ", StringComparison.Ordinal);
        return body.IsBlock && code.Contains('\n') ? $"\n{{{lines}{code[1..]}"
            : body.IsBlock ? $"\n{{{lines}\n    {code[1..^1].Trim()}\n}}"
            : opening.Count == 0 ? $" {code}"
            : $"\n{{{lines}\n    {statement};\n}}";
    }

    [GeneratedRegex(@"\A[\w.]+\z")]
    private static partial Regex Name();

    [GeneratedRegex(@"\A(?:new\s*\(|null\b|default\b|\[|\w+\s*:)|=>|//")]
    private static partial Regex NeedsTargetType();
}
