using System.Globalization;

namespace VirtualClock;

public class RuntimeTests
{
    // .ci/runtimes names the runtime, so that a run on another one cannot pass for it.
    [Test]
    public void The_tests_run_on_the_wanted_runtime()
    {
        if (Environment.GetEnvironmentVariable("VIRTUALCLOCK_RUNTIME") is { } wanted)
            Environment.Version.Major.ShouldBe(int.Parse(wanted, CultureInfo.InvariantCulture));
        else
            Environment.Version.Major.ShouldBeGreaterThanOrEqualTo(8);
    }
}
