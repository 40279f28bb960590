namespace VirtualClock.Schedules;

// The messages, which name the field.
internal ref partial struct CronFieldReader
{
    private readonly string UnitName => _unit switch
    {
        CronUnit.Day => "day of month",
        CronUnit.Weekday => "day of week",
        _ => _unit.ToString().ToLowerInvariant(),
    };

    private readonly FormatException Lacks(string what, string advice) =>
        Error($"has {what}, which the {_dialect.Name()} dialect does not know; {advice}");

    private readonly FormatException BadNumber(int start, int value, int min, int max, string what)
    {
        var advice = (what, _unit, value) switch
        {
            ("the value", CronUnit.Hour, 24) => "; for midnight write 0",
            ("the value", CronUnit.Weekday, 0) => $"; in the {_dialect.Name()} dialect Sunday is 1",
            ("the value", CronUnit.Weekday, 7) => $"; in the {_dialect.Name()} dialect Sunday is 0",
            _ => "",
        };
        return _position == start
            ? Unexpected()
            : Error($"has {what} {_text[start.._position]}, which is out of range ({min} to {max}){advice}");
    }

    private readonly FormatException Unexpected() => Error(
        $"{(IsSpace(Current) ? "ends too soon" : $"has an unexpected '{Current}'")}; write *, a value ({_min}), a range ({_min}-{_max}), "
        + "a step (*/2), or a list of these with commas");

    private readonly FormatException Error(string problem)
    {
        var end = _fieldStart;
        while (end < _text.Length && !IsSpace(_text[end]))
            end++;
        return _expression is null
            ? new FormatException($"{UnitName} '{_text}' {problem}")
            : CronParser.Error(
                _expression, $"is wrong in field {_unit - _firstUnit + 1}: {UnitName} '{_text[_fieldStart..end]}' {problem}");
    }
}
