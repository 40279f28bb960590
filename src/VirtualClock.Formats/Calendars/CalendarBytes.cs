using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace VirtualClock.Formats;

/// <summary>Decodes a calendar that is not valid UTF-8. Its owner seldom can save it again, and only names are at stake.</summary>
internal static class CalendarBytes
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, 64)].IndexOf("BEGIN:V"u8) >= 0;

    /// <summary>The text, with each byte that is not UTF-8 read as Windows-1252. Merged calendars have both.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (text, length) = (new char[bytes.Length], 0);
        for (bytes = MendFolds(bytes); ; length++)
        {
            var status = Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
                return new string(text, 0, length);
            Windows1252.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }

    // Programs that count bytes break a line inside a UTF-8 character. Each such fold is moved behind its character.
    private static byte[] MendFolds(ReadOnlySpan<byte> bytes)
    {
        var mended = bytes.ToArray();
        for (var i = 1; i < mended.Length; i++)
        {
            var fold = mended.AsSpan(i) switch
            {
                [(byte)'\r', (byte)'\n', (byte)' ' or (byte)'\t', >= 0x80 and < 0xC0, ..] => 3,
                [(byte)'\r' or (byte)'\n', (byte)' ' or (byte)'\t', >= 0x80 and < 0xC0, ..] => 2,
                _ => 0,
            };
            if (fold == 0)
                continue;
            var rest = mended[i + fold];
            Array.Copy(mended, i, mended, i + 1, fold);
            mended[i] = rest;
        }
        return mended;
    }
}
