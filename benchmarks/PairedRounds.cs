using System.Diagnostics;
using System.Reflection;
using System.Runtime;
using BenchmarkDotNet.Attributes;

namespace Benchmarks;

/// <summary>
/// Times both sides of each piece of work in short alternating rounds. A machine's speed drifts over seconds, so timing one side after the
/// other, as BenchmarkDotNet does, moves these ratios by more than their targets allow.
/// </summary>
public static class PairedRounds
{
    private const int QuietRounds = 50;
    private const int MostWarmUpRounds = 900;
    private const int Rounds = 120;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(50);

    public static async Task PrintRequestsAsync()
    {
        foreach (var work in WorksOf<RequestBenchmarks>())
        {
            var requests = new RequestBenchmarks { Work = work };
            await requests.SetUpAsync();
            await PrintAsync(work, requests.Stock, requests.Prebind);
            await requests.CleanUpAsync();
        }
    }

    public static async Task PrintBindingAsync()
    {
        foreach (var work in WorksOf<BindingBenchmarks>())
        {
            var binding = new BindingBenchmarks { Work = work };
            await binding.SetUpAsync();
            await PrintAsync(work, binding.Stock, binding.Prebind);
            await binding.CleanUpAsync();
        }
    }

    public static async Task PrintAsync(string work, Func<Task> stock, Func<Task> other)
    {
        await WarmUpAsync(stock, other);
        var rounds = new List<(double Stock, double Other)>();
        for (var i = 0; i < Rounds; i++)
        {
            rounds.Add((await MicrosecondsAsync(stock), await MicrosecondsAsync(other)));
        }

        Print(work, rounds);
        var stockBytes = await BytesAsync(stock);
        var otherBytes = await BytesAsync(other);
        Console.WriteLine($"Allocated: stock {stockBytes:F0} bytes, against {otherBytes:F0}, ratio {otherBytes / stockBytes:F2}");
    }

    public static void Print(string work, List<(double Stock, double Other)> rounds)
    {
        var ratios = rounds.Select(round => round.Other / round.Stock).Order().ToArray();
        var count = ratios.Length;
        Console.WriteLine(
            $"Paired {work}: stock {rounds.Average(round => round.Stock):F1} us, against {rounds.Average(round => round.Other):F1} us, "
            + $"median ratio {ratios[count / 2]:F2}, quartiles {ratios[count / 4]:F2} and {ratios[count * 3 / 4]:F2}");
    }

    private static IEnumerable<string> WorksOf<T>() =>
        typeof(T).GetProperty(nameof(RequestBenchmarks.Work))!.GetCustomAttribute<ParamsAttribute>()!.Values.Cast<string>();

    /// <summary>Until the JIT has stopped. It optimizes in tiers, on a thread that takes one of the machine's cores.</summary>
    private static async Task WarmUpAsync(Func<Task> stock, Func<Task> other)
    {
        var quiet = 0;
        for (var round = 0; round < MostWarmUpRounds && quiet < QuietRounds; round++)
        {
            var compiled = JitInfo.GetCompiledMethodCount();
            await MicrosecondsAsync(stock);
            await MicrosecondsAsync(other);
            quiet = JitInfo.GetCompiledMethodCount() == compiled ? quiet + 1 : 0;
        }
    }

    private static async Task<double> BytesAsync(Func<Task> work)
    {
        const int Calls = 20;
        var before = GC.GetTotalAllocatedBytes(precise: true);
        for (var i = 0; i < Calls; i++)
        {
            await work();
        }

        return (GC.GetTotalAllocatedBytes(precise: true) - before) / (double)Calls;
    }

    private static async Task<double> MicrosecondsAsync(Func<Task> request)
    {
        var watch = Stopwatch.StartNew();
        var count = 0;
        for (; watch.Elapsed < Turn; count++)
        {
            await request();
        }

        return watch.Elapsed.TotalMicroseconds / count;
    }
}
