namespace VirtualClock.Schedules;

/// <summary>How a <see cref="Term"/> was written.</summary>
internal enum TermKind
{
    Value,
    Range,
    RangeWithoutEnd,
    All,
}

/// <summary>One item of a field's list, as written: negative numbers are not yet counted from the end.</summary>
internal readonly record struct Term(TermKind Kind, int From, int To, int Step = 1)
{
    public static Term Value(int value) => new(TermKind.Value, value, value);

    /// <summary>The ends, both inclusive, where the field's greatest value is <paramref name="max"/>.</summary>
    public (int First, int Last) Ends(Field field, int max) => Kind == TermKind.All
        ? (field.First, max)
        : (From < 0 ? max + 1 + From : From, (To < 0 ? max + 1 + To : To) - (Kind == TermKind.RangeWithoutEnd ? 1 : 0));

    /// <summary>The values that exist where the field's greatest value is <paramref name="max"/>, cut to its resolution.</summary>
    public IEnumerable<int> Values(Field field, int max)
    {
        var (first, last) = Ends(field, max);
        var (least, unit) = (From < 0 ? field.First : field.Min, field.Resolution);
        for (long value = first; value <= Math.Min(last, max);)
        {
            if (value >= least)
                yield return (int)(value - value % unit);
            value += unit == 1 ? Step : (unit - value % unit + Step - 1) / Step * Step;
        }
    }

    /// <summary>What is wrong with this term in a field, and how to mend it; null if nothing is.</summary>
    public string? Problem(Field field)
    {
        if (Kind == TermKind.All)
            return null;
        if (!InRange(field, From))
            return OutOfRange(field, From);
        if (!InRange(field, To) && !(Kind == TermKind.RangeWithoutEnd && To == field.Max + 1))
            return OutOfRange(field, To);
        var (shortest, longest) = (Ends(field, field.ShortestMax), Ends(field, field.Max));
        if (shortest.First <= shortest.Last || longest.First <= longest.Last)
            return null;
        if (Kind == TermKind.RangeWithoutEnd && longest.First == longest.Last + 1)
            return $"{field.Key} {Print(field)} is empty, since three dots leave the end out; write two dots to include it";
        var (end, step) = (field.Varies ? -1 : field.Max, Step);
        string Range(int from, int to, TermKind kind) => (from == to ? Value(from) : new Term(kind, from, to, step)).Print(field);
        return $"{field.Key} {Print(field)} is reversed; write {Range(From, end, TermKind.Range)},{Range(field.First, To, Kind)} "
            + $"to go round the end, or {Range(To, From, Kind)}";
    }

    /// <summary>The text form, with short names where the field has them.</summary>
    public string Print(Field? field)
    {
        string Name(int value) =>
            field?.Names is { } names && value >= 1 && value <= names.Length
                ? names[value - 1][..3].ToLowerInvariant()
                : English.Number(value);
        var step = Step == 1 ? "" : $"/{Step}";
        return Kind switch
        {
            TermKind.Value => Name(From),
            TermKind.All => $"*{step}",
            _ => $"{Name(From)}{(Kind == TermKind.Range ? ".." : "...")}{Name(To)}{step}",
        };
    }

    private static bool InRange(Field field, int value) => value < 0 ? value >= field.Lowest : value >= field.Min && value <= field.Max;

    private static string OutOfRange(Field field, int value)
    {
        var advice = (field.Key, value) switch
        {
            ("hour", 24) => "; for midnight write 0",
            ("day_of_week", 0) => "; for Sunday write 7 or sun",
            ("month", 0) => "; for January write 1 or jan",
            ("day" or "day_of_year", > 0) => "; for the last day write -1",
            ("minute" or "second", 60) => "; for the start of the next unit write 0",
            _ => "; write a number in that range",
        };
        return $"{field.Key} {English.Number(value)} is out of range "
            + $"({field.Min} to {field.Max}, or {English.Number(field.Lowest)} to -1){advice}";
    }
}
