namespace VirtualClock.Schedules;

// Names, and the items with L, W, #, H or ~.
internal ref partial struct CronFieldReader
{
    private int ReadName()
    {
        var start = _position;
        while (char.IsAsciiLetter(Current))
            _position++;
        // The L of FRIL is not part of the name.
        if (_unit == CronUnit.Weekday && _position - start > 3 && _text[_position - 1] is 'L' or 'l')
            _position--;
        var word = _text[start.._position];
        if (FindName(word) is >= 0 and var index)
        {
            if (word.Length > 3 && _dialect is CronDialect.Crontab or CronDialect.GitHub)
            {
                var system = _dialect == CronDialect.GitHub ? "GitHub" : "cronie";
                _fields.Rarities.Refuse($"{system} refuses the name '{word}'; write {word[..3]}");
            }
            return _min + index;
        }
        var names = _unit == CronUnit.Month ? " or jan to dec" : _unit == CronUnit.Weekday ? " or sun to sat" : "";
        throw word.IsEmpty ? Unexpected() : Error($"has the unknown name '{word}'; write {_min} to {_max}{names}");
    }

    /// <summary>The first name that starts with a word, counted from January or Sunday as 0; else -1.</summary>
    private readonly int FindName(ReadOnlySpan<char> word)
    {
        var (names, first) = _unit == CronUnit.Month ? (English.Months, 0) : (_unit == CronUnit.Weekday ? English.Weekdays : [], 6);
        var fewest = _dialect == CronDialect.NCrontab ? 1 : _dialect == CronDialect.Temporal && _unit == CronUnit.Weekday ? 2 : 3;
        if (word.Length < fewest || (word.Length > 3 && _dialect == CronDialect.Kubernetes))
            return -1;
        for (var index = 0; index < names.Length; index++)
        {
            var name = names[first + index < names.Length ? first + index : index - 1];
            if (name[0] == (word[0] & ~0x20) && name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                return index;
        }
        return -1;
    }

    // L, L-2, LW, L-2W, LW-2, H and ~30. Names also start with a letter, but with none of these.
    private bool ReadLetterItem()
    {
        if (Current == '~')
            return ReadRandom(_min);
        if (AcceptLetter('H'))
            return ReadHash();
        if (!(_unit == CronUnit.Day || (_unit == CronUnit.Weekday && Has(CronSyntax.QuartzFamily))) || !AcceptSpecial('L'))
            return false;
        if (_unit == CronUnit.Weekday)
        {
            Add(7, 7, 1, repeats: false);
            return true;
        }
        var day = -1 - (Accept('-') ? ReadNumber(0, 30, "the offset") : 0);
        if (AcceptLetter('W'))
        {
            var back = _dialect == CronDialect.Quartz && Accept('-') ? ReadNumber(0, 30, "the offset") : 0;
            (_fields.Rarities.NearestWeekdays ??= []).Add(new NearestWeekday(day, back, Clamps: false));
        }
        else
        {
            (_fields.Rarities.LastDays ??= []).Add(day);
        }
        return true;
    }

    // 15W, 5L, 5#3 and 0~30.
    private bool ReadSuffix(int value)
    {
        if (Current is '-' or '/')
            return false;
        if (Current == '~')
            return ReadRandom(value);
        if (_unit == CronUnit.Day && AcceptSpecial('W'))
        {
            (_fields.Rarities.NearestWeekdays ??= []).Add(new NearestWeekday(value, 0, Clamps: _dialect == CronDialect.Quartz));
            return true;
        }
        var n = _unit != CronUnit.Weekday ? 0 : AcceptSpecial('L') ? -1 : AcceptSpecial('#') ? ReadNumber(1, 5, "the turn") : 0;
        if (n != 0)
            (_fields.Rarities.NthWeekdays ??= []).Add((n, (value - _min + 6) % 7));
        return n != 0;
    }

    private bool ReadHash()
    {
        if (_dialect != CronDialect.Cronos)
            throw Error("has H, which only the cronos dialect knows; name that dialect and give a seed");
        var random = _random ?? throw Error("has H but there is no seed; pass the seed that you give to Cronos");
        var (hasStep, last) = (Current == '/', _unit == CronUnit.Day ? 28 : _max);
        var step = ReadStep();
        var from = _min + random.Next(hasStep ? step : last - _min + 1);
        Add(from, hasStep ? last : from, step, hasStep);
        return true;
    }

    private bool ReadRandom(int from)
    {
        if (_dialect != CronDialect.Crontab)
            throw Error("has ~, which only the crontab dialect knows; name that dialect and give a seed");
        var random = _random ?? throw Error("has ~ but there is no seed; pass any number, which then chooses the value");
        _position++;
        var to = IsSpace(Current) || Current == ',' ? _max : ReadValue();
        var value = to >= from ? random.Next(from, to + 1) : throw Error($"has the reversed range {from}~{to}; write {to}~{from}");
        _fields.Rarities.Note($"cronie picks the {UnitName} at random from {from} to {to} whenever it loads the file; here it is {value}");
        Add(value, value, 1, repeats: false);
        return true;
    }

    private bool AcceptSpecial(char upper) =>
        AcceptLetter(upper) && (Has(CronSyntax.Letters) ? true : throw Lacks(upper.ToString(), "write plain values"));

    private bool AcceptLetter(char upper) => Accept(upper) || Accept(char.ToLowerInvariant(upper));
}
