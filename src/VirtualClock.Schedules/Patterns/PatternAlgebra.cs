namespace VirtualClock.Schedules;

/// <summary>Operations that take patterns field by field, without a calendar.</summary>
internal static class PatternAlgebra
{
    public static bool Overlap(TimePattern pattern, TimePattern other, TimePart part)
    {
        if (pattern.OwnZone is not null && other.OwnZone is not null && pattern.OwnZone != other.OwnZone)
        {
            throw new ArgumentException(
                $"the patterns are in different zones ({pattern.Zone}, {other.Zone}), so their fields cannot be compared; "
                + "use FirstSharedMatch",
                nameof(other));
        }
        var fields = part == TimePart.Date ? Field.Dates : part == TimePart.Time ? Field.Times : Field.All;
        if (Array.Find(fields, field => pattern[field]?.Predicate is not null && other[field]?.Predicate is not null) is { } twice)
            throw new ArgumentException(
                $"both patterns have a predicate for {twice.Key}; list the values in one, or use FirstSharedMatch", nameof(other));
        return Array.TrueForAll(fields, field => Share(pattern[field] ?? pattern.DefaultMatch, other[field] ?? other.DefaultMatch, field));
    }

    public static IEnumerable<TimePattern> Expand(TimePattern pattern)
    {
        IEnumerable<TimePattern> patterns = [pattern];
        foreach (var field in Field.All)
        {
            if (pattern[field] is not { IsAll: false } value)
                continue;
            var singles = Singles(value, field);
            patterns = patterns.SelectMany(each => singles.Select(single => each.With(field, single)));
        }
        return patterns;
    }

    private static bool Share(PatternField a, PatternField b, Field field)
    {
        if (a.IsAll || b.IsAll)
            return AsWritten(a.IsAll ? b : a, field).Any();
        var (own, others) = (AsWritten(a, field), AsWritten(b, field));
        var set = new BitSet(own.Select(value => Place(value, field)));
        return others.Any(value => set.Contains(Place(value, field)));
    }

    private static int Place(int value, Field field) => field.Varies ? value - field.Lowest : value / field.Resolution;

    // A range from a positive to a negative number has both kinds of names: 10..-7 holds 10 to 25, and -22 to -7.
    private static IEnumerable<int> AsWritten(PatternField value, Field field)
    {
        if (!field.Varies || value.Predicate is not null)
            return value.Values(field, field.Max);
        return from term in value.Terms
               from max in Lengths(field)
               from each in term.Values(field, max)
               from name in (int[])[each, each - max - 1]
               where name >= 0 ? term.From >= 0 || term.To >= 0 : each > 0 && (term.From < 0 || term.To < 0)
               select name;
    }

    private static int[] Singles(PatternField value, Field field)
    {
        if (!field.Varies)
            return [.. value.Values(field, field.Max).Distinct().Order()];
        var allowed = Lengths(field).ToDictionary(max => max, max => value.Values(field, max).ToHashSet());
        var missing = allowed.SelectMany(pair => pair.Value.Select(each => (Max: pair.Key, Value: each))).ToHashSet();
        var singles = new List<int>();
        foreach (var name in AsWritten(value, field).Distinct().OrderBy(name => name < 0).ThenBy(name => name))
        {
            var meanings = Lengths(field).SelectMany(max => Term.Value(name).Values(field, max).Select(each => (Max: max, Value: each)))
                .ToList();
            if (!missing.Overlaps(meanings) || !meanings.TrueForAll(meaning => allowed[meaning.Max].Contains(meaning.Value)))
                continue;
            missing.ExceptWith(meanings);
            singles.Add(name);
        }
        return missing.Count == 0
            ? [.. singles]
            : throw new InvalidOperationException(
                $"{field.Key} {value} has no list of single values, since what it means varies with the length of the month or year; "
                + "write both ends of the range with the same sign");
    }

    private static IEnumerable<int> Lengths(Field field) => Enumerable.Range(field.ShortestMax, field.Max - field.ShortestMax + 1);
}
