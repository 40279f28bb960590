using Microsoft.Coyote;
using Microsoft.Coyote.SystematicTesting;
using VirtualClock.Ambient.Tests;

Contest.Run((test, runs) =>
{
    var settings = Configuration.Create().WithTelemetryEnabled(false).WithRandomGeneratorSeed(1).WithTestingIterations((uint)runs)
        .WithMemoryAccessRaceCheckingEnabled(args is ["fields"]);
    using var engine = TestingEngine.Create(settings, test);
    engine.Run();
    var report = engine.TestReport;
    return report.NumOfFoundBugs == 0 ? null : report.NumOfExploredFairPaths + report.NumOfExploredUnfairPaths;
});
