using Microsoft.Coyote;
using Microsoft.Coyote.SystematicTesting;
using VirtualClock.Ambient.Tests;

// Coyote reports its progress on the console.
var results = Console.Out;
Console.SetOut(TextWriter.Null);
Contest.Run(results, (test, runs) =>
{
    var settings = Configuration.Create().WithTelemetryEnabled(false).WithRandomGeneratorSeed(1).WithTestingIterations((uint)runs)
        .WithMemoryAccessRaceCheckingEnabled(args is ["fields"]);
    using var engine = TestingEngine.Create(settings, test);
    engine.Run();
    var report = engine.TestReport;
    return report.NumOfFoundBugs == 0 ? null : report.NumOfExploredFairPaths + report.NumOfExploredUnfairPaths;
});
