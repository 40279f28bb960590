using System.Numerics;

namespace VirtualClock.Schedules;

/// <summary>An immutable set of non-negative integers, for fields with more than 64 values.</summary>
internal sealed class BitSet
{
    public const int None = int.MaxValue;

    // Only the words from the least to the greatest member are kept, so one nanosecond takes one word.
    private readonly int _firstWord;
    private readonly ulong[] _words = [];

    /// <param name="values">The members, in any order. They are read twice.</param>
    public BitSet(IEnumerable<int> values)
    {
        var least = None;
        foreach (var value in values)
            (least, Last) = (Math.Min(least, value), Math.Max(Last, value));
        if (least == None)
            return;
        _firstWord = least >> 6;
        _words = new ulong[(Last >> 6) - _firstWord + 1];
        foreach (var value in values)
            _words[(value >> 6) - _firstWord] |= 1UL << value;
    }

    /// <summary>The greatest member, or -1.</summary>
    public int Last { get; } = -1;

    public bool IsEmpty => Last < 0;

    public bool Contains(int value) => (Word(value >> 6) >> value & 1) != 0;

    /// <summary>The 32 bits from <paramref name="first"/> on.</summary>
    public uint Slice(int first) => (uint)(new UInt128(Word((first >> 6) + 1), Word(first >> 6)) >> (first & 63));

    /// <summary>The least member that is at least <paramref name="value"/>, or <see cref="None"/>.</summary>
    public int Next(int value)
    {
        if (value > Last)
            return None;
        var rest = Word(value >> 6) >> value;
        if (rest != 0)
            return value + BitOperations.TrailingZeroCount(rest);
        var index = Math.Max((value >> 6) + 1 - _firstWord, 0);
        index += _words.AsSpan(index).IndexOfAnyExcept(0UL);
        return ((index + _firstWord) << 6) + BitOperations.TrailingZeroCount(_words[index]);
    }

    /// <summary>The least non-member that is at least <paramref name="value"/>.</summary>
    public int NextMissing(int value)
    {
        while (~Word(value >> 6) >> value == 0)
            value = (value | 63) + 1;
        return value + BitOperations.TrailingZeroCount(~Word(value >> 6) >> value);
    }

    private ulong Word(int index) => (uint)(index - _firstWord) < (uint)_words.Length ? _words[index - _firstWord] : 0;
}
