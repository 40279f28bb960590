using Spectre.Console;

namespace VirtualClock.Cli.Tests;

public class ReplayTests
{
    private static readonly string[] Days = ["replay", "0 12 * * *", "--from", "2026-01-01", "--to", "2026-01-11 12:00"];

    [Test]
    public void Piped_it_prints_each_occurrence_as_it_happens()
    {
        var shell = new Shell();
        using var pipe = new TimedPipe(shell.Clock);

        (shell with { Out = pipe }).Output(Days).Split('\n').Length.ShouldBe(10);

        pipe.Flushes.Take(3).ShouldBe(
            [(0.5, "Thu 2026-01-01 12:00 +01:00  0 12 * * *"), (1.5, "Fri 2026-01-02 12:00 +01:00  0 12 * * *"),
             (2.5, "Sat 2026-01-03 12:00 +01:00  0 12 * * *")]);
    }

    [TestCase("3600x", 252)]
    [TestCase("max", 0)]
    public void It_takes_as_long_as_the_speed_says(string speed, double seconds)
    {
        var shell = new Shell();

        shell.Output([.. Days, "--speed", speed]);

        shell.Clock.Elapsed.TotalSeconds.ShouldBe(seconds);
    }

    [Test]
    public void A_closed_pipe_ends_it()
    {
        var shell = new Shell { Out = new ClosingPipe(50) };

        shell.Output(Days);

        shell.Clock.Elapsed.TotalSeconds.ShouldBe(1.5);
    }

    [TestCase("", "1d/s   10 occurrences   done")]
    [TestCase("q", "1d/s   1 occurrence   stopped")]
    [TestCase(" ...q", "1d/s   1 occurrence   stopped")]
    [TestCase(" . .q", "1d/s   3 occurrences   stopped")]
    [TestCase("ss.q", "1d/s   3 occurrences   stopped")]
    [TestCase("+q", "7d/s   8 occurrences   stopped")]
    [TestCase("-q", "6h/s   1 occurrence   stopped")]
    public void Keys_pause_step_and_change_the_speed(string oneKeyEachSecond, string ending)
    {
        var shell = new Shell { Screen = ColorSystemSupport.NoColors };
        var pressed = 0;
        ConsoleKeyInfo? Read() => pressed < Math.Min(oneKeyEachSecond.Length, shell.Clock.Elapsed.Seconds)
            ? new ConsoleKeyInfo(oneKeyEachSecond[pressed++], default, false, false, false)
            : null;

        var output = (shell with { ReadKey = Read }).Output(Days);

        output.ShouldContain(ending);
        output.ShouldContain(ReplayKeys.Help);
        output.ShouldNotContain("\e[1m");
    }

    [Test]
    public void Ctrl_C_ends_it_with_the_usual_code([Values] bool onScreen)
    {
        var shell = new Shell { Screen = onScreen ? ColorSystemSupport.Standard : null };

        var result =
            (shell with { OnInterrupt = action => shell.Clock.CreateTimer(_ => action(), null, TimeSpan.FromSeconds(2), TimeSpan.Zero) })
            .Run(Days);

        (result.Code, result.Error, shell.Clock.Elapsed.TotalSeconds).ShouldBe((130, "", 2));
        result.Out.ShouldContain("2026-01-02 12:00");
    }

    private sealed class TimedPipe(VirtualTimeClock clock) : StringWriter
    {
        public List<(double Seconds, string Line)> Flushes { get; } = [];

        public override void Flush() => Flushes.Add((clock.Elapsed.TotalSeconds, ToString().TrimEnd().Split('\n')[^1]));
    }
}
