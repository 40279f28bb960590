using System.CommandLine;
using VirtualClock.Formats;

namespace VirtualClock.Cli;

/// <summary>Respells what people bring along from other tools. These are no aliases, so the help shows one way to say each thing.</summary>
internal static class Habits
{
    public static string[] Respell(string[] args, Command root)
    {
        switch (args)
        {
            case [] or ["help"] or ["help", "help" or "--help"]:
                return ["--help"];
            case ["version" or "-v" or "-V"]:
                return ["--version"];
            case ["help", var topic, ..]:
                return Find(topic, root) is { } about ? [about.Name, "--help"] : [topic];
        }
        if (Find(args[0], root) is not { } command)
            return args;
        if (args is [_, "help"] && !Path.Exists("help"))
            return [command.Name, "--help"];
        List<string> words = [command.Name];
        foreach (var word in args[1..])
        {
            if (words is [.., "--from" or "--to" or "--at", var day] && !day.Contains(':') && !word.All(char.IsAsciiDigit)
                && InstantText.AsTime(word) is not null)
                words[^1] += $" {word}";
            else if (word is "--json" or "--csv" or "--ics" or "--html" or "--marble" or "--markdown" && Has(command, "--format"))
                words.AddRange("--format", word[2..]);
            else
                words.Add(word.Split('=', 2) is var parts && Option(parts[0], command) is { } name ? name + word[parts[0].Length..] : word);
        }
        return [.. words];
    }

    private static Command? Find(string word, Command root)
    {
        var name = word.ToLowerInvariant() switch
        {
            "ls" => "list",
            "compare" => "diff",
            "explain" => "why",
            "validate" or "lint" or "audit" => "check",
            var other => other,
        };
        return root.Subcommands.FirstOrDefault(command => command.Name == name);
    }

    private static string? Option(string word, Command command)
    {
        var name = word switch
        {
            "--tz" or "--timezone" or "--time-zone" => "--zone",
            "--since" or "--start" or "--after" => "--from",
            "--until" or "--end" or "--before" => "--to",
            "--on" or "--date" or "--time" => "--at",
            "--limit" => "--count",
            "--id" or "--only" or "--filter" => "--entry",
            _ => null,
        };
        return name is not null && Has(command, name) ? name : null;
    }

    private static bool Has(Command command, string option) => command.Options.Any(each => each.Name == option);
}
