using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace VirtualClock.Formats;

/// <summary>Collects the mistakes and warnings of one file, so that they are reported together.</summary>
internal sealed class ErrorLog(string? file)
{
    public const int MostErrors = 10_000;

    private const int LongestMessage = 600;

    // A set, because a mistake under an anchor is met again at each alias.
    private readonly HashSet<ScheduleFileError> _errors = [];
    private readonly HashSet<ScheduleFileError> _warnings = [];
    private readonly HashSet<ScheduleFileError> _faults = [];

    /// <summary>What the caller calls the file.</summary>
    public string? File => file;

    /// <summary>How often a mistake was met. Readers compare it before and after a part, to avoid follow-up errors.</summary>
    public int Count { get; private set; }

    public IReadOnlyList<ScheduleFileError> Warnings => InOrder(_warnings);

    /// <inheritdoc cref="ScheduleFile.Faults"/>
    public IReadOnlyList<ScheduleFileError> Faults => InOrder(_faults);

    /// <summary>Notes something that is skipped, or that the file's own system treats differently. The file still loads.</summary>
    public void Warn(Position at, string message) => _warnings.Add(Note(at, message));

    /// <summary>Notes a mistake that the file loads in spite of, such as one that only its own system refuses.</summary>
    public void Fault(Position at, string message)
    {
        Warn(at, message);
        _faults.Add(Note(at, message));
    }

    /// <summary>Turns the mistakes so far into faults of a part that is skipped for them.</summary>
    public void Forgive(string part)
    {
        foreach (var error in _errors)
            Fault(new Position(error.Line, error.Column), $"skipped {part}: {error.Message}");
        _errors.Clear();
        Count = 0;
    }

    /// <summary>Gives the exception for a file that is in order, but has nothing that runs at a time.</summary>
    public ScheduleFileException Unscheduled(Position at, string message) => new([Note(at, message)], Refusal.Unscheduled);

    /// <summary>Gives the exception for a file of a kind that is not read. That explains its other mistakes, which are dropped.</summary>
    public ScheduleFileException Unread(Position at, string message) => new([Note(at, message)], Refusal.Unread);

    public void Add(Position at, string message)
    {
        Record(at, message);
        if (_errors.Count >= MostErrors)
            throw Fatal(at, "reading stopped here, after 10,000 errors; check that this is a schedule file");
    }

    /// <summary>Adds a mistake after which reading cannot go on, and gives the exception to throw.</summary>
    public ScheduleFileException Fatal(Position at, string message)
    {
        Record(at, message);
        return ToException();
    }

    /// <summary>Runs code that checks a value, and logs its refusal at the value's position.</summary>
    public bool Try<T>(Position at, Func<T> make, [MaybeNullWhen(false)] out T value)
    {
        try
        {
            value = make();
            return true;
        }
        catch (Exception error) when (error is FormatException or ArgumentException && error is not ScheduleFileException)
        {
            Add(at, WithoutParameter(error));
            value = default;
            return false;
        }
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw ToException();
    }

    private void Record(Position at, string message)
    {
        Count++;
        _errors.Add(Note(at, message));
    }

    private ScheduleFileError Note(Position at, string message) => new(file, at.Line, at.Column, OneLine(message));

    private ScheduleFileException ToException() => new(InOrder(_errors), Refusal.Mistakes);

    private static IReadOnlyList<ScheduleFileError> InOrder(IEnumerable<ScheduleFileError> notes) =>
        [.. notes.OrderBy(note => note.Line).ThenBy(note => note.Column)];

    // ArgumentException appends the C# parameter's name, which means nothing in a file.
    public static string WithoutParameter(Exception error) =>
        error is ArgumentException { ParamName: { } name }
        && error.Message.LastIndexOf(new ArgumentException("", name).Message, StringComparison.Ordinal) is > 0 and var end
            ? error.Message[..end]
            : error.Message;

    // Messages quote the file, whose text may be huge or hold line breaks, terminal escapes and invisible characters.
    private static string OneLine(string message)
    {
        if (message.Length > LongestMessage)
            message = $"{message[..(LongestMessage / 3)]} ... {message[^(LongestMessage / 2)..]}";
        var line = new StringBuilder();
        foreach (var rune in message.EnumerateRunes())
        {
            var hidden = Rune.IsControl(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format
                || (Rune.IsWhiteSpace(rune) && rune.Value != ' ');
            line.Append(rune.Value == '\n' ? "\\n" : hidden ? $"\\u{rune.Value:X4}" : rune.ToString());
        }
        return line.ToString();
    }
}
