using System.Text.Encodings.Web;

namespace VirtualClock.Cli;

/// <summary>Writes rows as a JSON array with one object a line, as they come.</summary>
internal static class JsonRows
{
    public static void Write(TextWriter output, string[] names, IEnumerable<object?[]> rows, string after = "")
    {
        var before = "";
        output.Write('[');
        foreach (var row in rows)
        {
            output.WriteLine(before);
            before = ",";
            for (var column = 0; column < names.Length; column++)
            {
                output.Write(column == 0 ? "  {\"" : ", \"");
                output.Write(names[column]);
                output.Write("\": ");
                output.Write(Value(row[column]));
            }
            output.Write('}');
        }
        output.WriteLine($"{(before == "" ? "" : output.NewLine)}]{after}");
    }

    // The stricter encoders are for HTML, and would spell the + of every offset as \u002B.
    private static string Value(object? value) => value switch
    {
        null => "null",
        int or long => FormattableString.Invariant($"{value}"),
        bool yes => yes ? "true" : "false",
        IEnumerable<string> list => $"[{string.Join(", ", list.Select(Value))}]",
        _ => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode((string)value)}\"",
    };
}
