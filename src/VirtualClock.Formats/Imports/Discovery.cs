using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>
/// Reads a file that was found in a folder. Most are no schedule files and must cost no message and little time, but a schedule file
/// with a mistake must not be passed over as one of them.
/// </summary>
internal static partial class Discovery
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int HeadBytes = 4096;

    /// <summary>The text of a file, or null if it is binary, or is too large and does not start as a schedule.</summary>
    /// <exception cref="ScheduleFileException">It starts as a schedule file, but is too large.</exception>
    public static DocumentReader? Open(Stream stream, string name)
    {
        Span<byte> head = stackalloc byte[HeadBytes];
        head = head[..stream.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)];
        var isCalendar = CalendarBytes.Recognizes(head);
        var isWide = head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..]
            or [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..];
        if (!isCalendar && ((head.Contains((byte)0) && !isWide) || (stream.Length > Limits.Bytes && head.IndexOf("vdates"u8) < 0)))
            return null;
        stream.Position = 0;
        try
        {
            var document = DocumentReader.For(stream, name);
            document.IsFound = true;
            return document;
        }
        catch (ScheduleFileException) when (isWide)
        {
            return null;
        }
    }

    /// <summary>The file's entries, or null if it has no schedule.</summary>
    /// <exception cref="ScheduleFileException">It is a schedule file with mistakes, or in a format that is not read.</exception>
    public static ScheduleFile? Read(DocumentReader document, string zone)
    {
        var text = document.Text;
        var isCertain = CalendarReader.Recognizes(text) || SystemdReader.Recognizes(text) || EventBridgeReader.IsList(document)
            || CrontabReader.IsLikely(document);
        try
        {
            return isCertain || HasKey(text) ? ScheduleFile.From(document, zone, BrokenEventPolicy.Skip) : null;
        }
        catch (ScheduleFileException error) when (error.Refusal == Refusal.Unscheduled || !(isCertain || IsWorthTelling(error, document)))
        {
            // Settings, plugins and other tools have cron strings too, which an audit should hear of.
            return document.IsParsed && IsData(document) && CronSetting().Match(text) is { Success: true } setting
                ? throw document.Errors.Unread(
                    Position.Of(text, setting.Groups[1].Index),
                    "skipped what looks like a schedule, since no reader knows it in this place")
                : null;
        }
    }

    // Looking for plain words is many times as fast as looking for keys.
    private static bool HasKey(string text) => AnyWord().IsMatch(text) && AnyKey().IsMatch(text);

    private static bool IsData(DocumentReader document) => DataName().IsMatch(Path.GetFileName(document.Errors.File) ?? "");

    // Manuals and programs quote schedules too, so text that cannot be parsed counts only if its name says that it should be.
    private static bool IsWorthTelling(ScheduleFileException error, DocumentReader document)
    {
        var (text, isData) = (document.Text, IsData(document));
        return error.Refusal == Refusal.Mistakes
            ? document.IsParsed || (isData && OwnKey().IsMatch(text))
            : ScheduleKey().IsMatch(text)
                && (document.IsParsed || isData || (OtherFormats.OfText(text) ?? OtherFormats.Markup) != OtherFormats.Markup);
    }

    [GeneratedRegex(@"cron|schedul|vdates|due|calendar|interval|recurrence|\$\{file", Options)]
    private static partial Regex AnyWord();

    // A key without which no reader finds anything, or a sign that a service keeps its functions in other files.
    [GeneratedRegex("""
        (?:vdates|crons?|cron_?string|schedules?|schedule_?(?:expression|interval)|recurrence)["']?[ \t]*[:=(]
        |(?:due|calendar|interval)["']?[ \t]*:[ \t]*[\[{\r\n&*\#]
        |Cron(?:Job|Workflow)|CalendarInterval|CalendarTrigger|cron-expression|cron\.daily|(?:functions|events):[\s-]*\$\{file
        """, Options | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex AnyKey();

    [GeneratedRegex("""
        (?:schedules?|crons?)["']?[ \t]*[:=(]|CalendarInterval|CalendarTrigger|cron-expression|cron\.daily|kind:[ "']*Cron
        """, Options)]
    private static partial Regex ScheduleKey();

    // The keys of the formats that are read, as far as other files seldom have them.
    [GeneratedRegex("""
        (?:vdates|crons?|cronString|ScheduleExpression)["']?[ \t]*:|kind["']?:[ "']*Cron|timerTrigger|due["']?:\s*[\[{]|due:\s*\n
        |(?:schedule\w*|rate)["']?[ \t]*[:=][ "']*(?:cron\(|rate\(|[0-9*][^ \n]{0,99}[ ][0-9*])
        """, Options | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OwnKey();

    [GeneratedRegex("""
        ^[ \t-]*["']?(\w{0,40}(?:schedule|cron)\w{0,40})["']?[ \t]*[:=][ \t"']*
        (?:cron\(|rate\([0-9]|@(?:hour|dai|week|month)ly|(?:[0-9*][0-9*,/-]*[ ]){2}[0-9*?])
        """, Options | RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CronSetting();

    [GeneratedRegex(@"\.(?:ya?ml|json[5c]?|tf|tofu|template)(?:\.(?:j2|tm?pl))?\z", Options)]
    private static partial Regex DataName();
}
