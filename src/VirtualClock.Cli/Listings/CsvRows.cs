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

    private static string Cell(object value)
    {
        var text = value switch
        {
            bool yes => yes ? "true" : "false",
            IEnumerable<string> list => string.Join(" | ", list),
            _ => (string)value,
        };

        // Quotes do not stop a formula, but an apostrophe does.
        if (text is ['\t' or '\r' or '\n', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = $"'{text}";
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
