// dotnet run -c Release --project tests/VirtualClock.Benchmarks [-- --filter '*Interval*']
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;

// Short iterations keep the whole suite to a few minutes. The warm-up is long enough for the JIT's last tier.
var job = Job.Default.WithIterationTime(TimeInterval.FromMilliseconds(150)).WithMinInvokeCount(1).WithUnrollFactor(1)
    .WithWarmupCount(10).WithIterationCount(10).WithEvaluateOverhead(false);
var config = DefaultConfig.Instance
    .AddJob(job.AsDefault())
    .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
    .HideColumns(Column.Error, Column.Median, Column.RatioSD, Column.AllocRatio)
    .WithSummaryStyle(SummaryStyle.Default.WithRatioStyle(RatioStyle.Trend))
    .WithBuildTimeout(TimeSpan.FromMinutes(10))
    .WithOptions(ConfigOptions.DisableLogFile);

var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args.Length > 0 ? args : ["--filter", "*"], config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
