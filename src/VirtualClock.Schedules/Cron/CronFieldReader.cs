using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>Reads the fields of a cron string one after another, in one pass. Where a library has a quirk, its dialect keeps it.</summary>
internal ref struct CronFieldReader
{
    private readonly string? _expression;
    private readonly ReadOnlySpan<char> _text;
    private readonly CronDialect _dialect;
    private readonly Random? _random;
    private readonly CronUnit _firstUnit;
    private readonly ref CronFields _fields;
    private int _position;
    private int _fieldStart;
    private CronUnit _unit;
    private int _min;
    private int _max;

    /// <param name="expression">The whole string for messages, or null if the text is one field of a Temporal calendar.</param>
    /// <param name="text">The fields.</param>
    /// <param name="dialect">Their dialect.</param>
    /// <param name="seed">The seed of H.</param>
    /// <param name="firstUnit">The first field in the text.</param>
    /// <param name="fields">Where the result goes.</param>
    public CronFieldReader(
        string? expression, ReadOnlySpan<char> text, CronDialect dialect, int? seed, CronUnit firstUnit, ref CronFields fields)
    {
        (_expression, _dialect, _firstUnit) = (expression, dialect, firstUnit);
        _text = text;
        _fields = ref fields;
        // A seeded Random keeps its sequence across versions of .NET, and it is what gives the same H as Cronos.
        _random = seed is { } value && dialect == CronDialect.Cronos ? new Random(value) : null;
    }

    /// <summary>Whether a day field leaves the choice to the other, so that both must match.</summary>
    public bool HasOpenDayField { get; private set; }

    /// <summary>The text after the last field that was read.</summary>
    public readonly ReadOnlySpan<char> Rest => _text[_position..];

    private static ReadOnlySpan<ulong> AllValues =>
        [TimeSet.AllSixty, TimeSet.AllSixty, TimeSet.AllHours, 0xFFFF_FFFE, DaySet.AllMonths, DaySet.AllWeekdays];

    private readonly char Current => (uint)_position < (uint)_text.Length ? _text[_position] : ' ';

    private readonly bool IsQuartz => _dialect == CronDialect.Quartz;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSpace(char character) => character is <= ' ' or '\u00A0';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(CronUnit unit)
    {
        var text = _text;
        var start = _position;
        while ((uint)start < (uint)text.Length && IsSpace(text[start]))
            start++;
        if (!ReadShortField(unit, start))
            ReadList(unit, start);
    }

    // Most fields are a lone * or a small number, which all dialects read alike.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReadShortField(CronUnit unit, int start)
    {
        var text = _text;
        if (unit == CronUnit.Year || _fields.Rare is not null || (uint)start >= (uint)text.Length)
            return false;
        var (end, value) = (start + 1, (uint)(text[start] - '0'));
        if (value <= 9 && (uint)end < (uint)text.Length && char.IsAsciiDigit(text[end]))
            value = value * 10 + text[end++] - '0';
        else if (value > 9)
            value = uint.MaxValue;
        if ((uint)end < (uint)text.Length && text[end] != ' ')
            return false;
        var mask = AllValues[(int)unit];
        if (text[start] == '*')
        {
            _fields.Repeating |= unit <= CronUnit.Hour;
            HasOpenDayField |= unit is CronUnit.Day or CronUnit.Weekday;
        }
        else if (unit == CronUnit.Weekday || value > 59 || (mask &= 1UL << (int)value) == 0)
        {
            return false;
        }
        (_fields.Masks[(int)unit], _position) = (mask, end);
        return true;
    }

    private void ReadList(CronUnit unit, int start)
    {
        (_unit, _fieldStart, _position) = (unit, start, start);
        (_min, _max) = unit switch
        {
            <= CronUnit.Minute => (0, 59),
            CronUnit.Hour => (0, 23),
            CronUnit.Day => (1, 31),
            CronUnit.Month => (1, 12),
            CronUnit.Weekday => (IsQuartz ? 1 : 0, 7),
            _ => (IsQuartz ? 1970 : 1, 9999),
        };
        do
            ReadItem();
        while (Accept(','));
        if (!IsSpace(Current))
            throw Unexpected();
    }

    private void ReadItem()
    {
        if (Current is '*' or '?' or '/')
        {
            ReadAll();
            return;
        }
        if (Current > '9' && ReadLetterItem())
            return;
        var isName = Current > '9';
        var from = ReadValue();
        if (Current is ' ' or ',')
            Add(from, from, 1, repeats: false);
        else if (!ReadSuffix(from))
            ReadRange(from, isName);
    }

    private void ReadAll()
    {
        var isFirst = _position == _fieldStart;
        if (!Accept('*') && !Accept('?') && !IsQuartz)
            throw Error("has a step with nothing before it; write */n");
        var hasStep = Current == '/';
        HasOpenDayField |= _unit is CronUnit.Day or CronUnit.Weekday && (IsQuartz ? !hasStep : isFirst);
        if (_unit != CronUnit.Year)
            Add(_min, _unit == CronUnit.Weekday ? _min + 6 : _max, ReadStep(), repeats: true);
        else if (hasStep || !isFirst || Current == ',')
            Add(IsQuartz ? 1970 : 2000, _max, ReadStep(), repeats: true);
    }

    private void ReadRange(int from, bool isName)
    {
        var hasEnd = Accept('-');
        var to = hasEnd ? ReadValue() : Current == '/' ? _max : from;
        var repeats = hasEnd || Current == '/';
        var step = ReadStep();
        // Quartz.NET drops the step after the name of a month.
        if (IsQuartz && isName && _unit == CronUnit.Month)
            (to, step) = (hasEnd ? to : from, 1);
        if (to >= from)
            Add(from, to, step, repeats);
        else
            AddWrapping(from, to, step);
    }

    private void AddWrapping(int from, int to, int step)
    {
        if (_dialect == CronDialect.Temporal || _unit == CronUnit.Year)
            throw Error($"has the reversed range {from}-{to}; write {to}-{from}, or {from}-{_max},{_min}-{to}");
        var size = _unit == CronUnit.Weekday ? 7 : _max - _min + 1;
        // Cronos loses the Sunday that starts a range such as 7-4/2.
        var first = _dialect == CronDialect.Cronos && _unit == CronUnit.Weekday && from == 7 && step > 1 ? from + step : from;
        for (var value = first; value <= to + size; value += step)
            Add((value - _min) % size + _min, (value - _min) % size + _min, 1, repeats: true);
    }

    // L, L-2, LW, L-2W, LW-2 and H. Names also start with a letter, but with neither of these.
    private bool ReadLetterItem()
    {
        if (AcceptLetter('H'))
        {
            var random = _random ?? throw Error(_dialect == CronDialect.Cronos
                ? "has H but there is no seed; pass the seed that you give to Cronos"
                : "has H, which only the cronos dialect knows; name that dialect and give a seed");
            var (hasStep, last) = (Current == '/', _unit == CronUnit.Day ? 28 : _max);
            var step = ReadStep();
            var from = _min + random.Next(hasStep ? step : last - _min + 1);
            Add(from, hasStep ? last : from, step, hasStep);
            return true;
        }
        if (_dialect == CronDialect.Temporal || !(_unit == CronUnit.Day || (_unit == CronUnit.Weekday && IsQuartz)) || !AcceptLetter('L'))
            return false;
        if (_unit == CronUnit.Weekday)
        {
            Add(7, 7, 1, repeats: false);
            return true;
        }
        var day = -1 - (Accept('-') ? ReadNumber(0, 30, "the offset") : 0);
        var rare = _fields.Rare ??= new();
        if (AcceptLetter('W'))
            (rare.NearestWeekdays ??= [])
                .Add(new NearestWeekday(day, IsQuartz && Accept('-') ? ReadNumber(0, 30, "the offset") : 0, false));
        else
            (rare.LastDays ??= []).Add(day);
        return true;
    }

    // 15W, 5L and 5#3.
    private bool ReadSuffix(int value)
    {
        if (_dialect == CronDialect.Temporal)
            return false;
        if (_unit == CronUnit.Day && AcceptLetter('W'))
        {
            ((_fields.Rare ??= new()).NearestWeekdays ??= []).Add(new NearestWeekday(value, 0, Clamps: IsQuartz));
            return true;
        }
        var n = _unit != CronUnit.Weekday ? 0 : AcceptLetter('L') ? -1 : Accept('#') ? ReadNumber(1, 5, "the turn") : 0;
        if (n != 0)
            ((_fields.Rare ??= new()).NthWeekdays ??= []).Add((n, (value - _min + 6) % 7));
        return n != 0;
    }

    private readonly void Add(int from, int to, int step, bool repeats)
    {
        _fields.Repeating |= repeats && _unit <= CronUnit.Hour;
        _fields.Rare?.Ranges?.Add((_unit, new CalendarRange(from, to, step)));
        if (_unit == CronUnit.Year)
        {
            for (var year = from; year <= to; year += step)
                ((_fields.Rare ??= new()).Years ??= []).Add(year);
            return;
        }
        var mask = step == 1 ? ulong.MaxValue << from : 1UL << from;
        for (var reach = step; step > 1 && reach < 64; reach *= 2)
            mask |= mask << reach;
        mask &= (2UL << to) - 1;
        _fields.Masks[(int)_unit] |= _unit != CronUnit.Weekday ? mask : IsQuartz ? mask >> 1 : (mask | mask >> 7) & 0x7F;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadStep() => Accept('/') ? ReadNumber(1, IsQuartz || _dialect == CronDialect.Cronos ? _max : 9999, "the step") : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadValue() => Current > '9' ? ReadName() : ReadNumber(_min, _max, "the value");

    private int ReadName()
    {
        var start = _position;
        while (char.IsAsciiLetter(Current))
            _position++;
        // The L of FRIL is not part of the name.
        if (_unit == CronUnit.Weekday && _position - start > 3 && _text[_position - 1] is 'L' or 'l')
            _position--;
        var word = _text[start.._position];
        var place = English.Find(_unit == CronUnit.Month ? English.Months : _unit == CronUnit.Weekday ? English.Weekdays : [], word);
        if (place > 0)
            return _unit == CronUnit.Month ? place : place % 7 + _min;
        var names = _unit == CronUnit.Month ? " or jan to dec" : _unit == CronUnit.Weekday ? " or sun to sat" : "";
        throw word.IsEmpty ? Unexpected() : Error($"has the unknown name '{word}'; write {_min} to {_max}{names}");
    }

    private int ReadNumber(int min, int max, string what)
    {
        var text = _text;
        var (start, end, value) = (_position, _position, 0);
        for (; (uint)end < (uint)text.Length && char.IsAsciiDigit(text[end]); end++)
            value = Math.Min(value * 10 + text[end] - '0', 100_000);
        _position = end;
        return _position > start && value >= min && value <= max ? value : throw BadNumber(start, value, min, max, what);
    }

    private readonly FormatException BadNumber(int start, int value, int min, int max, string what)
    {
        var advice = (what, _unit, value) switch
        {
            ("the value", CronUnit.Hour, 24) => "; for midnight write 0",
            ("the value", CronUnit.Weekday, 0) => "; in the quartz dialect Sunday is 1",
            _ => "",
        };
        return _position == start
            ? Unexpected()
            : Error($"has {what} {_text[start.._position]}, which is out of range ({min} to {max}){advice}");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Accept(char character)
    {
        if (Current != character)
            return false;
        _position++;
        return true;
    }

    private bool AcceptLetter(char upper) => Accept(upper) || Accept((char)(upper + ('a' - 'A')));

    private readonly FormatException Unexpected() => Error(
        $"{(IsSpace(Current) ? "ends too soon" : $"has an unexpected '{Current}'")}; write *, a value ({_min}), a range ({_min}-{_max}), "
        + "a step (*/2), or a list of these with commas");

    private readonly FormatException Error(string problem)
    {
        var name = _unit switch
        {
            CronUnit.Day => "day of month",
            CronUnit.Weekday => "day of week",
            _ => _unit.ToString().ToLowerInvariant(),
        };
        var end = _fieldStart;
        while (end < _text.Length && !IsSpace(_text[end]))
            end++;
        return _expression is null
            ? new FormatException($"{name} '{_text}' {problem}")
            : CronParser.Error(_expression, $"is wrong in field {_unit - _firstUnit + 1}: {name} '{_text[_fieldStart..end]}' {problem}");
    }
}
