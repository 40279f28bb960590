using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>Reads the fields of a cron string one after another, in one pass. Where a library has a quirk, its dialect keeps it.</summary>
internal ref partial struct CronFieldReader
{
    // Greater numbers are read as this one, which is past the end of every field.
    private const int Huge = 100_000;

    private readonly string? _expression;
    private readonly ReadOnlySpan<char> _text;
    private readonly CronDialect _dialect;
    private readonly CronSyntax _syntax;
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
    /// <param name="seed">The seed of H and ~.</param>
    /// <param name="firstUnit">The first field in the text.</param>
    /// <param name="fields">Where the result goes.</param>
    public CronFieldReader(
        string? expression, ReadOnlySpan<char> text, CronDialect dialect, int? seed, CronUnit firstUnit, ref CronFields fields)
    {
        (_expression, _dialect, _syntax, _firstUnit) = (expression, dialect, dialect.Syntax(), firstUnit);
        _text = text;
        _fields = ref fields;
        // A seeded Random keeps its sequence across versions of .NET, and it is what gives the same H as Cronos.
        _random = seed is { } value && dialect is CronDialect.Cronos or CronDialect.Crontab ? new Random(value) : null;
    }

    /// <summary>Whether a day field leaves the choice to the other, so that both must match.</summary>
    public bool HasOpenDayField { get; private set; }

    private readonly char Current => (uint)_position < (uint)_text.Length ? _text[_position] : ' ';

    private readonly bool Has(CronSyntax syntax) => (_syntax & syntax) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSpace(char character) => character is <= ' ' or '\u00A0';

    public void Read(CronUnit unit)
    {
        while (_position < _text.Length && IsSpace(Current))
            _position++;
        (_unit, _fieldStart) = (unit, _position);
        (_min, _max) = unit switch
        {
            <= CronUnit.Minute => (0, 59),
            CronUnit.Hour => (0, 23),
            CronUnit.Day => (1, 31),
            CronUnit.Month => (1, 12),
            CronUnit.Weekday => Has(CronSyntax.QuartzFamily) ? (1, 7) : (0, Has(CronSyntax.ShortWeek) ? 6 : 7),
            _ => (Has(CronSyntax.QuartzFamily) ? 1970 : 1, _dialect == CronDialect.Aws ? 2199 : 9999),
        };
        do
            ReadItem();
        while (Accept(',') && !SkipEmptyItems());
        if (!IsSpace(Current))
            throw Unexpected();
    }

    // Kubernetes overlooks commas with nothing after them. True if the field ends there.
    private bool SkipEmptyItems()
    {
        if (_dialect != CronDialect.Kubernetes)
            return false;
        while (Current == ',')
            _position++;
        return IsSpace(Current);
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
        if (Current == '?' && !Has(CronSyntax.Question))
            throw Lacks("?", "write *");
        if (!Accept('*') && !Accept('?') && !Has(CronSyntax.QuartzFamily))
            throw Error("has a step with nothing before it; write */n");
        var (hasStep, step) = (Current == '/', ReadStep());
        if (_unit is CronUnit.Day or CronUnit.Weekday)
            HasOpenDayField |= Has(CronSyntax.StarOpens) ? isFirst : _dialect == CronDialect.Quartz ? !hasStep : step == 1;
        _fields.Repeating |= isFirst && _unit <= CronUnit.Hour;
        if (_unit != CronUnit.Year)
            Add(_min, _unit == CronUnit.Weekday ? _min + 6 : _max, step, repeats: true);
        else if (hasStep || !isFirst || Current == ',')
            Add(Has(CronSyntax.QuartzFamily) ? 1970 : 2000, _max, step, repeats: true);
    }

    private void ReadRange(int from, bool isName)
    {
        var hasEnd = Accept('-');
        var to = hasEnd ? ReadValue() : Current == '/' ? Math.Max(from, _max) : from;
        var hasStep = Current == '/';
        if (hasStep && !hasEnd && !Has(CronSyntax.OpenStep))
            throw Lacks("a step after one value", $"write a range before it, as in {from}-{_max}/2");
        var step = ReadStep();
        // Quartz.NET drops the step after the name of a month.
        if (_dialect == CronDialect.Quartz && isName && _unit == CronUnit.Month)
            (to, step) = (hasEnd ? to : from, 1);
        if (to >= from)
            Add(from, to, step, hasEnd || hasStep);
        else if (_dialect == CronDialect.NCrontab)
            Add(to, from, step, repeats: true);
        else if (_dialect == CronDialect.Crontab)
            AddAsCronie(from, to, hasStep);
        else
            AddWrapping(from, to, step);
    }

    private void AddWrapping(int from, int to, int step)
    {
        if (!Has(CronSyntax.Wrapping) || _unit == CronUnit.Year)
            throw Error($"has the reversed range {from}-{to}; write {to}-{from}, or {from}-{_max},{_min}-{to}");
        var size = _unit == CronUnit.Weekday ? 7 : _max - _min + 1;
        // Cronos loses the Sunday that starts a range such as 7-4/2.
        var first = _dialect == CronDialect.Cronos && _unit == CronUnit.Weekday && from == 7 && step > 1 ? from + step : from;
        for (var value = first; value <= to + size; value += step)
            Add((value - _min) % size + _min, (value - _min) % size + _min, 1, repeats: true);
    }

    // For the sake of fri-sun, cronie reads an end of 0 as 7, in every field. Any other reversed range is empty.
    private readonly void AddAsCronie(int from, int to, bool hasStep)
    {
        var reachesSeven = to == 0 && from <= 7 && !hasStep;
        if (reachesSeven)
            Add(from, 7, 1, repeats: true);
        if (!reachesSeven || _unit != CronUnit.Weekday)
        {
            _fields.Rarities.Note($"cronie reads the reversed {UnitName} range {from}-{to} as {(reachesSeven ? $"{from}-7" : "no value")}; "
                + $"write {from}-{_max},{_min}-{to}");
        }
    }

    private readonly void Add(int from, int to, int step, bool repeats)
    {
        _fields.Repeating |= repeats && _unit <= CronUnit.Hour && _dialect != CronDialect.Crontab;
        _fields.Rare?.Ranges?.Add((_unit, new CalendarRange(from, to, step)));
        if (_unit == CronUnit.Year)
        {
            for (var year = from; year <= to; year += step)
                (_fields.Rarities.Years ??= []).Add(year);
            return;
        }
        var mask = CronFields.Range(from, to, step);
        _fields.Masks[(int)_unit] |=
            _unit != CronUnit.Weekday ? mask : Has(CronSyntax.QuartzFamily) ? mask >> 1 : (mask | mask >> 7) & 0x7F;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadStep() => Accept('/') ? ReadStepSize() : 1;

    // NCrontab takes a step of 0 for 1.
    private int ReadStepSize()
    {
        var step = ReadNumber(_dialect == CronDialect.NCrontab ? 0 : 1, Has(CronSyntax.BoundedStep) ? _max : Huge, "the step");
        var size = _unit == CronUnit.Weekday ? 7 : _max - _min + 1;
        if (step > size)
            _fields.Rarities.NoteStep(step, UnitName, size);
        return Math.Max(1, step);
    }

    // GitHub documents a week of 0 to 6, but 7 can only mean Sunday.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadValue() => Current > '9'
        ? ReadName()
        : ReadNumber(_min, _dialect == CronDialect.GitHub && _unit == CronUnit.Weekday ? 7 : _max, "the value");

    private int ReadNumber(int min, int max, string what)
    {
        // Go reads a number with its sign.
        if (Current == '+' && _dialect is CronDialect.Temporal or CronDialect.Kubernetes)
            _position++;
        var text = _text;
        var (start, end, value) = (_position, _position, 0);
        for (; (uint)end < (uint)text.Length && char.IsAsciiDigit(text[end]); end++)
            value = Math.Min(value * 10 + text[end] - '0', Huge);
        _position = end;
        return _position > start && value >= min && value <= max ? value : throw BadNumber(start, value, min, max, what);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Accept(char character)
    {
        if (Current != character)
            return false;
        _position++;
        return true;
    }
}
