using System.Diagnostics;

namespace VirtualClock.Cli.Tests;

/// <summary>The tool as a process of its own, with real pipes.</summary>
public class ProcessTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Test]
    public void It_ships_no_test_library()
    {
        var shipped = File.ReadAllText(Path.ChangeExtension(typeof(Tool).Assembly.Location, ".deps.json"));

        shipped.ShouldContain("VirtualClock.Formats");
        shipped.ShouldNotMatch(@"\.Testing|Shouldly");
    }

    [Test]
    public async Task It_says_what_to_do_when_memory_runs_out()
    {
        var start = StartInfo("plan", "* * * * *", "--to", "+15y", "--zone", "UTC");
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x4000000";
        using var tool = Process.Start(start)!;

        (await tool.StandardError.ReadToEndAsync().WaitAsync(Patience)).ShouldStartWith("vclock: this needs more memory");
    }

    [Test]
    public async Task It_ends_quietly_when_its_reader_leaves()
    {
        using var tool = Start("list", "* * * * * *", "--dialect", "cronos", "--to", "9999-01-01", "--format", "csv", "--zone", "UTC");
        try
        {
            (await tool.StandardOutput.ReadLineAsync()).ShouldStartWith("id,at,");
            tool.StandardOutput.Close();
            await tool.WaitForExitAsync().WaitAsync(Patience);

            (tool.ExitCode, await tool.StandardError.ReadToEndAsync()).ShouldBe((0, ""));
        }
        finally
        {
            tool.Kill();
        }
    }

    // The tool runs without ICU, and the holiday package names cultures.
    [Test]
    public async Task It_reads_holidays_from_standard_input()
    {
        using var tool = Start("next", "-", "--from", "2026-07-01", "--zone", "UTC", "--count", "1", "--format", "csv");
        await tool.StandardInput.WriteAsync("- { id: off, due: [{ holidays: DE }, { holidays: FR }, { holidays: US }] }");
        tool.StandardInput.Close();

        (await tool.StandardOutput.ReadToEndAsync().WaitAsync(Patience)).ShouldContain("off,2026-07-03T00:00:00+00:00");
    }

    private static Process Start(params string[] args) => Process.Start(StartInfo(args))!;

    private static ProcessStartInfo StartInfo(params string[] args) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(Tool).Assembly.Location, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
}
