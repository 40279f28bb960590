using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads a user's crontab, /etc/crontab or a file in /etc/cron.d, as cronie does. A job's id is its command.</summary>
internal sealed partial class CrontabReader(Import import, bool hasUsers)
{
    private string? _zone;
    private (string Name, Position At)? _commandZone;

    /// <summary>Whether a text is one job with its command, and not a cron string of five, six or seven fields.</summary>
    public static bool IsJob(string text) =>
        Job().Match(text.Trim()) is { Success: true } job && job.Groups["command"].Value is { Length: > 0 } command
        && !Field().IsMatch(FirstWord(command)) && !job.Groups["times"].Value.Equals("@every", StringComparison.OrdinalIgnoreCase);

    public static bool TryRead(Import import)
    {
        var text = import.Document.Text;
        if (import.Document.IsFound ? !IsLikely(import.Document) : !Recognizes(text))
            return false;
        // A command may hold any character but NUL.
        if (text.Contains('\0', StringComparison.Ordinal))
            import.Document.RefuseControlCharacters();
        var reader = new CrontabReader(import, HasUserColumn(text));
        foreach (var line in TextLine.Significant(text))
        {
            if (Variable().Match(line.Text) is { Success: true } variable)
                reader.ReadVariable(line, variable.Groups["name"].Value, variable.Groups["value"]);
            else
                reader.ReadJob(line);
        }
        if (import.Count == 0)
            import.Errors.Warn(Position.Start, "this crontab has no job that runs at a time");
        return true;
    }

    /// <summary>Whether most of a file is jobs and variables, so that it is not a script or a manual that shows one.</summary>
    public static bool IsLikely(DocumentReader document)
    {
        var (jobs, others) = (0, 0);
        var isNamed = Path.GetFileName(document.Errors.File)?.Contains("cron", StringComparison.OrdinalIgnoreCase) == true;
        foreach (var (line, _) in TextLine.Openings(document.Text).Take(200).Where(line => !Variable().IsMatch(line.Text)))
        {
            if (TypicalJob().IsMatch(line) || (isNamed && line[0] != '@' && IsJob(line)))
                jobs++;
            else if (!JobStart().IsMatch(line) && ++others > jobs + 3)
                return false;
        }
        return jobs > 0 && jobs >= others && Recognizes(document.Text);
    }

    // The first line that is no comment or variable decides, so a crontab inside a YAML string is not taken for the file.
    private static bool Recognizes(string text)
    {
        var (hasCronVariable, hasOtherLine) = (false, false);
        foreach (var line in TextLine.Openings(text))
        {
            if (Variable().Match(line.Text) is { Success: true } variable)
                hasCronVariable |= variable.Groups["name"].Value is "SHELL" or "PATH" or "MAILTO" or "CRON_TZ";
            else if (!hasOtherLine && YamlStart().IsMatch(line.Text))
                return hasCronVariable;
            else if (JobStart().IsMatch(line.Text))
                return text.Trim() != line.Text || line.Text.Split(' ', '\t').Any(word => word.Length > 0 && !Field().IsMatch(word));
            else
                hasOtherLine = true;
        }
        return !hasOtherLine && (hasCronVariable || TextLine.All(text).Any(line => IsHeading(line) || IsJob(line.Text.TrimStart('#'))));
    }

    private static bool IsHeading(TextLine line) => line.IsComment && Heading().IsMatch(line.Text);

    // Only cron knows which kind of file it was given. A wrong guess changes the ids, never the times.
    private static bool HasUserColumn(string text)
    {
        var hasSign = false;
        foreach (var line in TextLine.All(text))
        {
            if (line.IsComment)
                hasSign |= UserHeading().IsMatch(line.Text);
            else if (Job().Match(line.Text) is { Success: true } job && User().Match(job.Groups["command"].Value) is var user)
            {
                if (!user.Success)
                    return false;
                hasSign |= user.Groups["known"].Success;
            }
        }
        return hasSign;
    }

    private static string FirstWord(string text) => text.AsSpan().IndexOfAny(' ', '\t') is >= 0 and var end ? text[..end] : text;

    private void ReadVariable(TextLine line, string name, Group written)
    {
        var value = written.Value is ['"', .., '"'] or ['\'', .., '\''] ? written.Value[1..^1] : written.Value;
        var at = line.PositionOf(written.Index);
        if (name == "CRON_TZ")
            ReadZone(value, at, line);
        else if (name == "TZ")
            _commandZone = (value, line.At);
        else if (name == "RANDOM_DELAY" && value != "0")
            import.Errors.Warn(line.At, $"cronie delays the jobs below by up to {value} minutes at random; here they run on time");
        else if (Member.Fold(name) == "crontz")
            import.Errors.Warn(line.At, $"cron ignores {name}; to set the zone of the jobs below, write CRON_TZ");
    }

    private void ReadZone(string name, Position at, TextLine line)
    {
        _zone = name.Length == 0 ? null : import.IanaZone(name.TrimStart(':'), at, "cron");
        if (_zone == name.TrimStart(':'))
        {
            import.Errors.Warn(line.At, "cronie follows CRON_TZ, as is done here, but Debian's and Ubuntu's cron ignore it and use the "
                + "machine's zone; there, write the times in that zone");
        }
    }

    private void ReadJob(TextLine line)
    {
        if (Job().Match(line.Text) is not { Success: true } job)
        {
            import.Errors.Add(line.At, $"'{line.Text}' is neither a job nor a variable; write five fields and a command on one line, as in "
                + "30 9 * * mon-fri /usr/bin/backup, or start a comment with #");
            return;
        }
        var (times, command) = (job.Groups["times"], job.Groups["command"]);
        var id = Printable(hasUsers ? command.Value[User().Match(command.Value).Length..] : command.Value, line);
        if (times.Value == "@reboot")
        {
            import.Errors.Warn(line.At, $"skipped '{id}', since @reboot has no time");
            return;
        }
        var fields = job.Groups["field"].Captures;
        var text = fields.Count > 0 ? string.Join(' ', fields.Select(field => field.Value)) : times.Value;
        if (import.Cron(text, line.PositionOf(FirstBadField(fields)?.Index ?? times.Index), CronDialect.Crontab) is not { } rule)
            return;
        var word = FirstWord(command.Value);
        if (word.Length == 0)
            import.Errors.Add(line.PositionOf(line.Text.Length), $"the job '{text}' has no command; write one after its times");
        else if (Field().IsMatch(word))
            import.Errors.Add(line.PositionOf(command.Index), $"found '{word}' in place of a command; a crontab has only five fields");
        if (Percent().Match(command.Value) is { Success: true } percent)
        {
            import.Errors.Warn(line.PositionOf(command.Index + percent.Index + percent.Length - 1),
                "cron ends the command at this %, even in quotes, and sends the rest to its standard input; write \\%");
        }
        var zone = _zone ?? import.AssumeZone(line.At);
        if (_zone is null && _commandZone is var (name, at) && ZoneNames.Find(name)?.Id != zone)
            import.Errors.Warn(at, $"TZ reaches only the commands, so the jobs run in the machine's zone ({zone}); cronie has CRON_TZ");
        import.Add(new VirtualDate(id) { Zone = zone, Due = [rule] }, line.At);
    }

    // Each field is read alone, so that a mistake is reported at its own column.
    private static Capture? FirstBadField(CaptureCollection fields)
    {
        for (var i = 0; i < fields.Count; i++)
        {
            try
            {
                var (text, read, unit) = (fields[i].Value, default(CronFields), CronUnit.Minute + i);
                new CronFieldReader(null, text, CronDialect.Crontab, Import.SeedFor(text), unit, ref read).Read(unit);
            }
            catch (FormatException)
            {
                return fields[i];
            }
        }
        return null;
    }

    private string Printable(string command, TextLine line)
    {
        if (import.Document.IsLegacy && command.Contains('\uFFFD', StringComparison.Ordinal))
            import.Errors.Warn(line.At, "this command is not UTF-8, so its id has U+FFFD for some characters; save the file as UTF-8");
        return Control().Replace(Blanks().Replace(command, " "), "\uFFFD");
    }

    // A leading dash tells cronie not to log the job.
    [GeneratedRegex(@"^-?(?<times>@\w+|(?=[0-9*~?H])(?:(?<field>\S+)\s+){4}(?<field>\S+))(?:\s+(?<command>.+))?\z")]
    private static partial Regex Job();

    // A table of numbers has no star, and a list with stars for bullets has words after them.
    [GeneratedRegex(
        @"^-?(?:@(?:reboot|yearly|annually|monthly|weekly|daily|midnight|hourly)\s|(?=(?:\S+\s+){0,4}\*)(?:[0-9*~][0-9*~,/-]*\s+){3}\S+\s+)"
        + @".*[A-Za-z]")]
    private static partial Regex TypicalJob();

    [GeneratedRegex(@"^-?(?:@[a-zA-Z]+(?:\s|\z)|[0-9*~?][^\s:]*\s+[0-9*~?][^\s:]*\s)")]
    private static partial Regex JobStart();

    [GeneratedRegex("""^(?!x-)(?:(?<name>[^\s=#"'{\[:-][^\s=:]*)|"(?<name>[^="]+)"|'(?<name>[^=']+)')\s*=\s*(?<value>.*)\z""")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^(?:[\[{%/""'&!?|>`]|-(?:\s|--|\z)|[^:]*:(?:\s|\z)(?<!^-?[0-9*~@].*))")]
    private static partial Regex YamlStart();

    // A word that could be a field of some dialect. Letters count only as capitals, so that the command w is none.
    [GeneratedRegex(@"^(?!/+\z)(?>[0-9*?,/#LWH-]|(?i:(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?)(?:day)?))+\z")]
    private static partial Regex Field();

    [GeneratedRegex(@"\bm\s+h\s+dom\s+mon\s+dow\b")]
    private static partial Regex Heading();

    [GeneratedRegex(@"\buser(?:-?name)?\s+command\b|^# */etc/cron(?:tab|\.d/)")]
    private static partial Regex UserHeading();

    [GeneratedRegex(@"^(?:(?<known>root|www-data|nobody|daemon|apache|postgres|ubuntu|ec2-user|deploy|www)|[a-z_][a-z0-9_.-]*)\s+(?=\S)")]
    private static partial Regex User();

    [GeneratedRegex(@"^(?>[^\\%]+|\\.)*%")]
    private static partial Regex Percent();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\p{Cc}")]
    private static partial Regex Control();
}
