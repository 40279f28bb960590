namespace VirtualClock.Cli.Tests;

public class MisuseTests
{
    [TestCase(2, "'lst' is not a command; did you mean 'list'?", "lst", "@daily")]
    [TestCase(2, "start with a command: list, next", "--zone", "UTC")]
    [TestCase(2, "Required argument missing", "list")]
    [TestCase(2, "put quotes around a cron string", "list", "0", "9", "a.txt", "b.txt")]
    [TestCase(2, "list has no option --form; did you mean --from?", "list", "@daily", "--form", "2026-01-01")]
    [TestCase(2, "--format cannot be 'marble'; write table, json, csv, ics or html", "plan", "@daily", "--format", "marble")]
    [TestCase(2, "--count cannot be '0'; write a whole number from 1", "next", "@daily", "--count", "0")]
    [TestCase(2, "as in: vclock next '0 9 * * *'", "0 9 * * *")]
    [TestCase(2, "'lst' is not a command", "help", "lst")]
    [TestCase(2, "next has no option --to; that is for list, plan, replay and diff", "next", "@daily", "--to", "+1d")]
    [TestCase(2, "and where with > and a file name", "list", "@daily", "-o", "year.html")]
    [TestCase(2, "list has no option -from; did you mean --from?", "list", "@daily", "-from", "today")]
    [TestCase(2, "write --entry payroll", "why", "@daily", "payroll")]
    [TestCase(2, "as in --at tomorrow", "why", "@daily", "tomorrow")]
    [TestCase(2, "write -n 5", "next", "@daily", "5")]
    [TestCase(1, "has no entry '@dayly'; did you mean '@daily'?", "list", "@daily", "-e", "@dayly")]
    [TestCase(1, "write --entry '*ail*'", "list", "@daily", "-e", "ail")]
    [TestCase(1, "tomorrow, friday and +3d work too", "why", "@daily", "--at", "soon")]
    [TestCase(1, "at most 100 years", "list", "@daily", "--format", "html", "--to", "+200y")]
    [TestCase(1, "a recurrence rule needs a start", "next", "FREQ=WEEKLY;BYDAY=MO")]
    [TestCase(1, "there is no file 'my jobs.yml'", "list", "my jobs.yml")]
    [TestCase(1, "field 2: hour '25'", "next", "0 25 * * *")]
    [TestCase(1, "name the dialect", "next", "0 0 12 * * ?")]
    [TestCase(1, "--dialect and --seed are for a cron string", "next", "-", "--dialect", "unix")]
    [TestCase(1, "did you mean 'Europe/Berlin'?", "list", "@daily", "--zone", "Berlin")]
    [TestCase(1, "--from: '03/04/2026' is ambiguous", "list", "@daily", "--from", "03/04/2026")]
    [TestCase(1, "--to: '+3x' is not a span", "list", "@daily", "--to", "+3x")]
    [TestCase(1, "--from is now by default", "list", "@daily", "--to", "2026-01-01")]
    [TestCase(1, "swap them", "plan", "@daily", "--from", "2026-02-01", "--to", "2026-01-01")]
    [TestCase(1, "add --format marble", "list", "@daily", "--frame", "week")]
    [TestCase(1, "over 100,000 frames", "list", "@daily", "--format", "marble", "--to", "9999-01-01")]
    [TestCase(1, "speed 'fast' is not understood", "replay", "@daily", "--speed", "fast")]
    [TestCase(1, "stdin:1:1: the file is empty", "list", "-")]
    public void A_mistake_gets_a_message_on_standard_error_and_an_exit_code(int code, string message, params string[] args)
    {
        var result = new Shell().Run(args);

        (result.Code, result.Out).ShouldBe((code, ""));
        result.Error.ShouldContain(message);
        result.Error.ShouldNotMatch("Exception|Parameter");
    }

    [Test]
    public void The_help_has_examples_that_work([Values("", "list", "next", "why", "plan", "replay", "check")] string command)
    {
        var help = new Shell().Output(command == "" ? [] : [command, "--help"]);

        var examples = help.Split("Examples:\n")[1].Split('\n');
        examples.Length.ShouldBeGreaterThan(1);
        foreach (var example in examples)
        {
            var result = new Shell().Run(Shell.Arguments(example));
            (result.Error, result.Out.Length > 0).ShouldBe(("", true), example);
        }
    }
}
