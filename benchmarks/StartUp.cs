using System.Diagnostics;

namespace Benchmarks;

/// <summary>From the start of a <see cref="LargeApp"/>'s process to its first form, with Prebind and without, in turn.</summary>
public static class StartUp
{
    private const int Rounds = 11;

    public static async Task PrintAsync()
    {
        var (without, with) = (LargeApp.Write(usesPrebind: false), LargeApp.Write(usesPrebind: true));
        foreach (var folder in new[] { without, with })
        {
            await RunAsync(folder, "build", "-c", "Release", "-o", "out", "-v", "quiet", "--disable-build-servers");
            await RunAsync(folder, "out/LargeApp.dll", "seed");
        }

        var rounds = new List<(double Stock, double Prebind)>();
        for (var i = 0; i < Rounds; i++)
        {
            rounds.Add((await MicrosecondsAsync(without, "plain"), await MicrosecondsAsync(with, "sealed")));
        }

        PairedRounds.Print("start-up and first request", rounds);
    }

    private static Process Start(string folder, params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;

    private static async Task RunAsync(string folder, params string[] arguments)
    {
        using var process = Start(folder, arguments);
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"dotnet {arguments[0]} failed: {output}");
        }
    }

    private static async Task<double> MicrosecondsAsync(string folder, string expected)
    {
        var watch = Stopwatch.StartNew();
        using var process = Start(folder, "out/LargeApp.dll");
        var line = await process.StandardOutput.ReadLineAsync();
        var elapsed = watch.Elapsed;
        await process.WaitForExitAsync();
        return line == expected ? elapsed.TotalMicroseconds : throw new InvalidOperationException($"The form is not {expected}: {line}");
    }
}
