using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads a systemd timer unit as one entry, which is due at each of its <c>OnCalendar=</c> events.</summary>
internal sealed partial class SystemdReader(Import import)
{
    private static readonly string[] Monotonic = ["OnActiveSec", "OnBootSec", "OnStartupSec", "OnUnitActiveSec", "OnUnitInactiveSec"];
    private static readonly string[] Randomized = ["RandomizedDelaySec", "RandomizedOffsetSec"];
    private static readonly string[] Triggers = ["OnCalendar", .. Monotonic];
    private static readonly string[] Keys = [.. Triggers, .. Randomized];

    private readonly List<Setting> _triggers = [];
    private readonly Dictionary<string, Setting> _others = [];

    /// <summary>Whether the text is a unit with a timer, or just the lines of one.</summary>
    public static bool Recognizes(string text) =>
        TextLine.Openings(text).FirstOrDefault(line => line.Text[0] != ';').Text is { } first
        && (first.StartsWith("OnCalendar", StringComparison.Ordinal) || (Section().IsMatch(first) && Timer().IsMatch(text)));

    public static bool TryRead(Import import)
    {
        if (!Recognizes(import.Document.Text))
            return false;
        import.Document.RefuseControlCharacters();
        var (reader, section) = (new SystemdReader(import), "[Timer]");
        foreach (var line in Joined(import.Document.Text))
        {
            if (line.Text[0] == '[')
                section = line.Text;
            else if (Assignment().Match(line.Text) is { Success: true, Groups: [_, var key, var value] })
                reader.Set(section, new Setting(key.Value, value.Value, line.At, line.PositionOf(value.Index)));
            else if (section == "[Timer]")
                import.Errors.Warn(line.At, $"systemd ignores the line '{line.Text}'; write a setting as in OnCalendar=daily");
        }
        reader.Finish();
        return true;
    }

    // A backslash at the end continues a line, also past comments.
    private static IEnumerable<TextLine> Joined(string text)
    {
        List<TextLine> parts = [];
        foreach (var line in TextLine.Significant(text).Where(line => line.Text[0] != ';').Append(new TextLine("[End]", default)))
        {
            if (parts.Count > 0 && (parts[^1].Text[^1] != '\\' || line.Text[0] == '['))
            {
                if (string.Join(' ', parts.Select(part => part.Text.TrimEnd('\\'))).Trim() is { Length: > 0 } whole)
                    yield return parts[0] with { Text = whole };
                parts.Clear();
            }
            parts.Add(line);
        }
    }

    private void Set(string section, Setting setting)
    {
        var (key, value, at, _) = setting;
        var meant = Keys.Contains(key) ? key : key.Length >= 8 ? Spelling.Nearest(key, Keys) : null;
        if (meant is not null && (section != "[Timer]" || meant != key) && (section == "[Timer]" || meant == key))
        {
            import.Errors.Fault(at, $"systemd ignores {key} in {section}; write {meant} in [Timer]");
            import.HasSkipped = true;
        }
        else if (!Triggers.Contains(key))
        {
            _others[section + key] = setting;
        }
        else if (value.Length > 0)
        {
            _triggers.Add(setting);
        }
        else
        {
            _triggers.Clear();
        }
    }

    private void Finish()
    {
        var id = Other("[Timer]Unit")?.Value.Replace(".service", "", StringComparison.Ordinal)
            ?? Other("[Unit]Description")?.Value ?? "timer";
        List<(CronRule Rule, Position At)> rules = [];
        foreach (var (key, value, at, valueAt) in _triggers)
        {
            if (key != "OnCalendar")
                import.Skip(at, $"{key}={value} of '{id}', since it counts from a boot, a start or a run, and not by the calendar");
            else if (Placeholder().IsMatch(value))
                import.Skip(valueAt, $"'{id}' at '{value}', since this value is worked out when it is deployed");
            else if (import.Cron(value, valueAt, CronDialect.Systemd) is { } rule)
                rules.Add((rule, at));
        }
        if (rules is [var (first, start), ..])
        {
            foreach (var (key, value, at, _) in Randomized.Select(key => Other($"[Timer]{key}")).OfType<Setting>())
            {
                if (value.AsSpan().ContainsAnyInRange('1', '9'))
                    import.Errors.Warn(at, $"systemd delays '{id}' at random by up to {key}={value}; here it runs on time");
            }
            var zone = rules.TrueForAll(each => each.Rule.OwnZone is not null) ? first.OwnZone!.Id : import.AssumeZone(start);
            import.Add(new VirtualDate(id) { Zone = zone, Due = [.. rules.Select(each => each.Rule).Distinct()] }, start);
        }
        import.RequireSchedule(Position.Start, "this systemd timer has no OnCalendar, so it runs at no time; write one under [Timer]");
    }

    private Setting? Other(string key) => _others.GetValueOrDefault(key) is { Value.Length: > 0 } setting ? setting : null;

    [GeneratedRegex(@"^\[(?:Unit|Timer|Install|Service|X-[\w-]+)\]\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Section();

    [GeneratedRegex(@"(?<=[\r\n]|\A)[ \t]*(?:\[Timer\]|OnCalendar)")]
    private static partial Regex Timer();

    [GeneratedRegex(@"^([\w-]+)\s*=\s*(.*)\z")]
    private static partial Regex Assignment();

    // A specifier of a template unit, or a variable of whatever installs the file.
    [GeneratedRegex(@"%[a-zA-Z]|\{\{|\$|<%|@\w+@")]
    private static partial Regex Placeholder();

    private sealed record Setting(string Key, string Value, Position At, Position ValueAt);
}
