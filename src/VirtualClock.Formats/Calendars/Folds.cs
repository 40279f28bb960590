namespace VirtualClock.Formats;

/// <summary>Mends the folds of programs that count bytes, and so break a line inside a UTF-8 character.</summary>
internal static class Folds
{
    /// <summary>The bytes with each such fold moved behind its character, if they are a calendar.</summary>
    public static ReadOnlySpan<byte> Mend(ReadOnlySpan<byte> bytes)
    {
        if (bytes[..Math.Min(bytes.Length, 64)].IndexOf("BEGIN:V"u8) < 0)
            return bytes;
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
