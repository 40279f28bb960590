using System.CommandLine;
using System.CommandLine.Parsing;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>Finds the one slip behind a bad command line, which tends to raise several errors, such as one for each word of it.</summary>
internal static class Misuse
{
    /// <summary>What is wrong with a command line, or null if it can be run.</summary>
    public static string? Of(ParseResult parsed, Command root)
    {
        if (parsed.Errors.Count == 0 && parsed.Action is not null)
            return null;
        var command = parsed.CommandResult.Command;
        if (command == root)
            return NoCommand(parsed.UnmatchedTokens, [.. root.Subcommands.Select(each => each.Name)]);
        var words = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(each => each.Tokens).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens).ToList();
        if (words.Find(word => word is ['-', '-' or (>= 'A' and <= 'z'), ..] && !Path.Exists(word)) is { } option)
            return NoOption(option.Split('=')[0], command, root);
        if (command is DiffCommand && words.Count != 2 && parsed.Errors.All(each => each.SymbolResult is not OptionResult))
            return "diff takes two schedules, the old and the new, as in: vclock diff old.yml new.yml";
        if (parsed.Errors is [var error, ..])
            return words.Count == 0 && error.SymbolResult is not OptionResult ? NoSchedule(command) : error.Message;
        var isSystemd = parsed.Tokens.Any(token => token.Value.Equals("systemd", StringComparison.OrdinalIgnoreCase));
        return words.Count > 1 && !isSystemd && command is not DiffCommand
            && words.Find(word => !SourceReader.CouldBe(word)) is { } stray ? Stray(stray, words[0], command) : null;
    }

    private static string NoCommand(IReadOnlyList<string> words, List<string> names) => words switch
    {
        [var word, ..] when Spelling.Nearest(word, names) is { } meant => $"'{word}' is not a command; did you mean '{meant}'?",
        [var word, ..] when SourceReader.CouldBe(word) => $"start with a command, as in: vclock next {Words.Quoted(word)}",
        _ => $"start with a command: {English.List(names, "or")}",
    };

    private static string NoSchedule(Command command) =>
        $"Required argument missing: give a file, a folder or a cron string, as in: vclock {command.Name} '30 9 * * mon-fri'";

    private static string NoOption(string option, Command command, Command root)
    {
        var own = command.Options.Select(each => each.Name).ToList();
        var others = root.Subcommands.Where(other => other.Options.Any(each => each.Name == option || each.Aliases.Contains(option)))
            .Select(other => other.Name).ToList();
        var advice = option switch
        {
            "-o" or "--out" or "--output" => "choose what to write with --format, and where with > and a file name",
            "--file" or "--cron" or "--schedule" => "give the schedule without an option before it",
            "--days" or "--weeks" or "--months" or "--for" when own.Contains("--to") => "write a span, as in --to +30d",
            _ when others.Count > 0 => $"that is for {English.List(others)}; it has {English.List(own)}",
            _ when Spelling.Nearest(option is [_, '-', ..] ? option : $"-{option}", own) is { } near && option.Length > 2 =>
                $"did you mean {near}?",
            _ => $"it has {English.List(own)}",
        };
        return $"{command.Name} has no option {option}; {advice}";
    }

    private static string Stray(string word, string first, Command command) => $"'{word}' is no file and no whole cron string; " + (
        word == first ? "put quotes around a cron string"
        : word.All(char.IsAsciiDigit) && command is NextCommand or ListCommand ? $"for that many occurrences, write -n {word}"
        : word is [>= '0' and <= '9' or '+', ..] || Moment.IsWord(word)
            ? $"a time needs an option before it, as in {(command is WhyCommand ? "--at" : "--from")} {Words.Quoted(word)}"
        : $"to pick an entry, write --entry {Words.Quoted(word)}, and put quotes around a value with a space in it");
}
