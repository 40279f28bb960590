using System.Buffers;

namespace VirtualClock.Cli;

/// <summary>Writes rows as CSV, as they come, such that a spreadsheet takes no cell for a formula.</summary>
internal static class CsvRows
{
    // Some locales split cells at semicolons or tabs.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(TextWriter output, string[] names, IEnumerable<object[]> rows)
    {
        output.WriteLine(string.Join(',', names));
        foreach (var row in rows)
            output.WriteLine(string.Join(',', Array.ConvertAll(row, Cell)));
    }

    private static bool IsHarmful(char each) => char.IsControl(each) && each is not ('\t' or '\r' or '\n');

    private static string Cell(object value)
    {
        var text = value switch
        {
            bool yes => yes ? "true" : "false",
            IEnumerable<string> list => string.Join(" | ", list),
            _ => (string)value,
        };

        // Tabs and line ends are safe in quotes. A terminal would obey the other control characters, and some readers stop at them.
        if (text.Any(IsHarmful))
            text = string.Concat(text.Select(each => IsHarmful(each) ? '\uFFFD' : each));

        // Quotes do not stop a formula, but an apostrophe does.
        if (text is ['\t' or '\r' or '\n', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = $"'{text}";
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
