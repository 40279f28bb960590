using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>The fields of a cron string, in the order in which all dialects write them.</summary>
internal enum CronUnit
{
    Second,
    Minute,
    Hour,
    Day,
    Month,
    Weekday,
    Year,
}

[InlineArray(6)]
internal struct CronMasks
{
    private ulong _first;
}

/// <summary>What a cron string says. Parsing a common string fills in the masks and allocates nothing.</summary>
internal struct CronFields
{
    /// <summary>By <see cref="CronUnit"/>, up to the weekday. Bit n is the value n; for weekdays, bit 0 is Sunday.</summary>
    public CronMasks Masks;

    public CronRarities? Rare;
    public bool HasSeconds;
    public bool Repeating;
    public bool Either;

    /// <summary>The rare parts, made on first use.</summary>
    public CronRarities Rarities => Rare ??= new();

    /// <summary>Bit 0 is Monday.</summary>
    public readonly uint Weekdays => (uint)(this[CronUnit.Weekday] >> 1 | this[CronUnit.Weekday] << 6) & DaySet.AllWeekdays;

    public readonly ulong this[CronUnit unit] => Masks[(int)unit];

    /// <summary>Without a seconds field, a string fires at the start of its minutes.</summary>
    public readonly ulong FiringSeconds => HasSeconds ? this[CronUnit.Second] : 1;

    public readonly bool HasTimes => this[CronUnit.Hour] != 0 && this[CronUnit.Minute] != 0;

    /// <summary>The mask of a range with a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Range(int from, int to, int step)
    {
        var mask = step == 1 ? ulong.MaxValue : 1;
        for (var reach = step; step > 1 && reach <= to; reach *= 2)
            mask |= mask << reach;
        return mask << from & (2UL << to) - 1;
    }

    /// <summary>Fills in what plain days can hold of the date fields, and tells whether that is all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGetPlainDays(ref PlainDays plain)
    {
        (plain.Months, plain.Weekdays, plain.Either) = ((ushort)this[CronUnit.Month], (byte)Weekdays, Either);
        plain.SetDays((uint)(this[CronUnit.Day] >> 1));
        return (Rare is null || Rare.AddTo(ref plain)) && plain.Months != 0;
    }

    public readonly FieldDays ToDays()
    {
        var plain = default(PlainDays);
        TryGetPlainDays(ref plain);
        return new FieldDays(plain)
        {
            Years = Rare?.Years is { } years ? new BitSet(years) : null,
            NearestWeekdays = Rare?.NearestWeekdays,
            NthWeekdays = Rare?.NthWeekdays,
        }.Seal();
    }

    public readonly DayTimes ToTimes()
    {
        var fires = new TimeSet(this[CronUnit.Hour], this[CronUnit.Minute], FiringSeconds);
        return new DayTimes(HasSeconds ? fires : fires with { Seconds = TimeSet.AllSixty }, fires, Repeating);
    }
}

/// <summary>The parts that few cron strings have.</summary>
internal sealed class CronRarities
{
    public Zone? Zone { get; set; }

    /// <summary><c>@every</c> or <c>rate(...)</c>, which stands in place of all fields.</summary>
    public IntervalRule? Interval { get; set; }

    public string? Comment { get; set; }

    public HashSet<int>? Years { get; set; }

    /// <summary><c>L</c> is -1, and <c>L-2</c> is -3.</summary>
    public List<int>? LastDays { get; set; }

    public List<NearestWeekday>? NearestWeekdays { get; set; }

    public List<(int N, int Weekday)>? NthWeekdays { get; set; }

    /// <summary>If set before parsing, it receives every range as written, for Temporal's canonical form.</summary>
    public List<(CronUnit Unit, CalendarRange Range)>? Ranges { get; init; }

    /// <summary>Where the times may not be those of the dialect's own system, or not those that the writer meant.</summary>
    public List<string>? Notes { get; private set; }

    /// <summary>What is read here, although the dialect's own system refuses it.</summary>
    public List<string>? Refusals { get; private set; }

    public void Note(string note) => (Notes ??= []).Add(note);

    public void Refuse(string refusal) => (Refusals ??= []).Add(refusal);

    /// <summary>Notes a step that is larger than its field, whose writer expected it to run on into the next hour, day or month.</summary>
    public void NoteStep(int step, string field, int size) => Note(LargeStep(step, field, size));

    public static string LargeStep(int step, string field, int size) =>
        $"the step {English.Number(step)} is larger than the {field} field, which has {English.Number(size)} values, so only its first "
        + "value counts; a step starts anew in each round of its field, so list the times or use an interval";

    /// <inheritdoc cref="CronFields.TryGetPlainDays"/>
    public bool AddTo(ref PlainDays plain)
    {
        for (var i = 0; i < LastDays?.Count; i++)
        {
            for (var length = Math.Max(28, -LastDays[i]); length <= 31; length++)
                plain.Days[length - 28] |= 1u << (length + LastDays[i]);
        }
        return Interval is null && Years is null && NearestWeekdays is null && NthWeekdays is null;
    }
}
