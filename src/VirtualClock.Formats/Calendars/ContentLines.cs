using System.Globalization;
using System.Text;

namespace VirtualClock.Formats;

/// <summary>Escapes and folds the lines of RFC 5545. Ical.Net's writer is not used, because its folds can split an emoji in two.</summary>
internal sealed class ContentLines(TextWriter writer)
{
    private const int BytesPerLine = 75;

    private readonly StringBuilder _line = new();
    private int _bytes;

    public void Time(string name, long utcTicks) =>
        Text(name, new DateTime(utcTicks, DateTimeKind.Utc).ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture));

    public void Text(string name, params ReadOnlySpan<string> values)
    {
        _line.Clear().Append(name);
        _bytes = name.Length;
        for (var i = 0; i < values.Length; i++)
        {
            Append(i == 0 ? ":" : ",");
            AppendEscaped(values[i].Replace("\r\n", "\n", StringComparison.Ordinal));
        }
        writer.Write(_line.Append("\r\n"));
    }

    private void AppendEscaped(string text)
    {
        Span<char> buffer = stackalloc char[2];
        foreach (var rune in text.EnumerateRunes())
        {
            Append(rune.Value switch
            {
                '\\' => @"\\",
                ',' => @"\,",
                ';' => @"\;",
                '\n' or '\r' => @"\n",
                not '\t' when Rune.IsControl(rune) => "\uFFFD", // A reader may refuse them, and a terminal obey them.
                _ => (ReadOnlySpan<char>)buffer[..rune.EncodeToUtf16(buffer)],
            });
        }
    }

    private void Append(ReadOnlySpan<char> unsplittable)
    {
        var size = Encoding.UTF8.GetByteCount(unsplittable);
        if (_bytes + size > BytesPerLine)
        {
            _line.Append("\r\n ");
            _bytes = 1;
        }
        _line.Append(unsplittable);
        _bytes += size;
    }
}
