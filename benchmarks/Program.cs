using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Benchmarks;
using Perfolizer.Horology;

// In one process, so that both sides of a ratio meet the same machine. The warm-up is long because the JIT optimizes in tiers.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(250)).WithWarmupCount(24).WithIterationCount(24);
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
    .AddColumn(StatisticColumn.Median).HideColumns("Gen0", "Gen1", "Gen2");
var summaries = BenchmarkSwitcher.FromTypes([typeof(BindingBenchmarks), typeof(RequestBenchmarks)])
    .Run(args.Length > 0 ? args : ["--filter", "*"], config).ToList();
await PairedRounds.PrintAsync();
await SealSizes.PrintAsync();
return summaries.Exists(summary => summary.Reports.Any(report => !report.Success)) ? 1 : 0;
