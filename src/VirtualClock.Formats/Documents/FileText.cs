using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace VirtualClock.Formats;

/// <summary>The characters of a file, whatever Unicode encoding it was saved in.</summary>
/// <param name="Text">The text, without a byte-order mark.</param>
/// <param name="IsLegacy">Whether some bytes were not UTF-8. Each became U+FFFD, which does no harm in a comment.</param>
internal readonly record struct FileText(string Text, bool IsLegacy)
{
    public const string LegacyMessage =
        "this text is not UTF-8; the file seems to be in a legacy code page such as Windows-1252 (ANSI), so save it as UTF-8";

    private static readonly SearchValues<char> Controls =
        SearchValues.Create([.. Enumerable.Range(0, 32).Select(code => (char)code).Except("\t\n\r")]);

    public static FileText From(string text, ErrorLog errors) =>
        text.Length > Limits.Bytes || Encoding.UTF8.GetByteCount(text) > Limits.Bytes
            ? throw errors.Fatal(Position.Start, Limits.TooLarge)
            : Trimmed(text, isLegacy: false);

    public static FileText Read(Stream stream, ErrorLog errors)
    {
        var known = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        if (known > Limits.Bytes)
            throw errors.Fatal(Position.Start, Limits.TooLarge);
        var bytes = new ArrayBufferWriter<byte>((int)known + 4096);
        while (stream.Read(bytes.GetSpan(4096)) is > 0 and var count)
        {
            bytes.Advance(count);
            if (bytes.WrittenCount > Limits.Bytes)
                throw errors.Fatal(Position.Start, Limits.TooLarge);
        }
        return Decode(bytes.WrittenSpan, errors);
    }

    public void RefuseControlCharacters(ErrorLog errors)
    {
        if (Text.AsSpan().IndexOfAny(Controls) is >= 0 and var control)
        {
            throw errors.Fatal(
                Position.Of(Text, control),
                $"found the control character U+{(int)Text[control]:X4}; the file is binary, damaged or in mixed encodings, "
                + "so save it as UTF-8 text");
        }
    }

    private static FileText Decode(ReadOnlySpan<byte> bytes, ErrorLog errors)
    {
        // Without a mark, the zero bytes of the first character tell the encoding, as in section 5.2 of YAML 1.2.
        Encoding? wide = bytes switch
        {
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => new UTF32Encoding(bigEndian: false, false, throwOnInvalidCharacters: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true),
            _ => null,
        };
        var isLegacy = wide is null && !Utf8.IsValid(bytes);
        if (isLegacy && CalendarBytes.Recognizes(bytes))
            return Trimmed(CalendarBytes.Decode(bytes), isLegacy: false);
        try
        {
            return Trimmed((wide ?? Encoding.UTF8).GetString(bytes), isLegacy);
        }
        catch (DecoderFallbackException)
        {
            var name = wide!.WebName.ToUpperInvariant();
            throw errors.Fatal(Position.Start, $"the file starts as {name} but is cut short or mixes encodings; save it again as UTF-8");
        }
    }

    // DOS tools such as `copy` end a file with Ctrl-Z.
    private static FileText Trimmed(string text, bool isLegacy) => new(text.TrimStart('\uFEFF').TrimEnd('\u001A'), isLegacy);
}
