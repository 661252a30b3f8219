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

// Arguments name the parts to run; none means all.
var hasFailed = false;
var parts = new Dictionary<string, Func<Task>>
{
    ["binding"] = Measure<BindingBenchmarks>,
    ["requests"] = Measure<RequestBenchmarks>,
    ["paired-binding"] = PairedRounds.PrintBindingAsync,
    ["paired"] = PairedRounds.PrintRequestsAsync,
    ["no-binder"] = NoBinder.PrintAsync,
    ["postgres"] = PostgresSave.PrintAsync,
    ["start-up"] = StartUp.PrintAsync,
    ["seals"] = SealSizes.PrintAsync,
};
foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
{
    await parts[name]();
}

return hasFailed ? 1 : 0;

Task Measure<T>()
{
    hasFailed |= BenchmarkRunner.Run<T>(config).Reports.Any(report => !report.Success);
    return Task.CompletedTask;
}
