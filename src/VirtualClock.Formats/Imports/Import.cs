using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>The entries that a reader of another system's file has found so far, and the steps that those readers share.</summary>
/// <param name="document">The file.</param>
/// <param name="zone">The zone that the caller gave.</param>
internal sealed class Import(DocumentReader document, string zone)
{
    private readonly List<(VirtualDate Entry, Position At)> _entries = [];

    public DocumentReader Document => document;

    public ErrorLog Errors => document.Errors;

    /// <summary>The zone of the machine that runs the jobs, which only the caller knows.</summary>
    public string MachineZone => zone;

    /// <summary>The system's name, if it takes its keys in one spelling only.</summary>
    public string? StrictSystem { get; set; }

    public int Count => _entries.Count;

    /// <summary>Whether a schedule was found that gave no entry.</summary>
    public bool HasSkipped { get; set; }

    /// <summary>The machine's zone, for a job that names none.</summary>
    public string AssumeZone(Position at)
    {
        document.ZoneAssumedAt ??= at;
        return zone;
    }

    public void Skip(Position at, string what)
    {
        Errors.Warn(at, $"skipped {what}");
        HasSkipped = true;
    }

    /// <summary>Refuses a file in which nothing was found, not even a mistake or something to skip.</summary>
    public void RequireSchedule(Position at, string message)
    {
        if (Count == 0 && Errors.Count == 0 && !HasSkipped)
            throw Errors.Unscheduled(at, message);
    }

    /// <param name="entry">The entry.</param>
    /// <param name="at">Where it starts.</param>
    /// <param name="off">The setting that switches it off, if any. It stays, so that it can be explained and switched on.</param>
    public void Add(VirtualDate entry, Position at, Member? off = null)
    {
        if (off is not null)
            Errors.Warn(off.At, $"'{entry.Id}' is switched off by {off.Key}, so it has no occurrences");
        _entries.Add((off is null ? entry : entry with { On = false }, at));
    }

    /// <summary>The entries. A repeated id gets a number, since a plan and a filter tell entries apart by it.</summary>
    public List<(VirtualDate Entry, Position At)> Finish()
    {
        var (taken, repeats) = (new HashSet<string>(), new Dictionary<string, int>());
        for (var i = 0; i < _entries.Count; i++)
        {
            var (entry, at) = _entries[i];
            var id = entry.Id;
            while (!taken.Add(id))
                id = $"{entry.Id} ({English.Number(repeats[entry.Id] = repeats.GetValueOrDefault(entry.Id, 1) + 1)})";
            if (id != entry.Id)
                _entries[i] = (entry with { Id = id }, at);
        }
        return _entries;
    }

    /// <summary>Any seed will do for a crontab's <c>~</c>, and a fixed one gives the same times in every run.</summary>
    public static int? SeedFor(string cron) => cron.Contains('~', StringComparison.Ordinal) ? 1 : null;

    /// <summary>The rule of a cron string, or null if its mistake was logged.</summary>
    public CronRule? Cron(string text, Position at, CronDialect dialect)
    {
        if (!Errors.Try(at, () => new CronRule(text.Trim(), dialect, SeedFor(text)), out var rule))
            return null;
        foreach (var note in rule.Notes)
            Errors.Warn(at, note);
        foreach (var refusal in rule.Refusals)
            Errors.Fault(at, refusal);
        if (rule.OwnZone is not null && dialect is not (CronDialect.Kubernetes or CronDialect.Systemd))
            Errors.Add(at, $"the {dialect.Name()} dialect has no zone prefix in '{rule.Expression}'; remove it");
        return rule;
    }

    /// <summary>A zone for a system that knows only IANA names, or null if the mistake was logged.</summary>
    public string? IanaZone(string name, Position at, string system)
    {
        if (!Errors.Try(at, () => document.FindZone(name), out var id))
            return null;
        var isOffset = id[0] is '+' or '-';
        if (isOffset || !id.Equals(name, StringComparison.OrdinalIgnoreCase))
            Errors.Add(at, $"{system} needs a zone's IANA name, but found '{name}'; write {(isOffset ? "one such as Europe/Berlin" : id)}");
        else if (id != name)
            Errors.Warn(at, $"{system} may not find the zone '{name}', since letter case counts there; write {id}");
        return id;
    }

    /// <summary>The member with a key that decides the times, unless it is empty. The file's other keys are not checked.</summary>
    public Member? Find(Node? mapping, string key)
    {
        if ((mapping as MapNode)?.Find(key) is not { } member)
            return null;
        if (document.RepeatOf(member) is { } again)
            Errors.Add(again, $"duplicate key '{member.Key}', first given on line {member.At.Line}; keep one of them");
        if (StrictSystem is not null && member.Key != key)
            Errors.Fault(member.At, $"{StrictSystem} does not know the key '{member.Key}'; write {key}");
        return member.Value.IsNull ? null : member;
    }

    /// <summary>The member at the end of a path of keys.</summary>
    public Member? Find(Node? mapping, string outer, string inner) => Find(Find(mapping, outer)?.Value, inner);

    /// <summary>A member, if it is a boolean with this value.</summary>
    public Member? If(Member? member, bool value) => Read(member, each => each.AsBoolean) == value ? member : null;

    /// <summary>A member's value, or the type's default if there is none or its mistake was logged.</summary>
    public T? Read<T>(Member? member, Func<Value, T> read) =>
        member is not null && Errors.Try(member.Value.At, () => read(new Value(member.Key, member.Value, document)), out var result)
            ? result
            : default;

    public string? Text(Member? member) => Read(member, value => value.Text);
}
