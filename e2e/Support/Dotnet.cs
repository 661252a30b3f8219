using System.Diagnostics;

namespace EndToEnd.Support;

public static class Dotnet
{
    public static ProcessStartInfo StartInfo(string folder, string[] arguments, string program = "dotnet")
    {
        var info = new ProcessStartInfo(
            program, arguments)
        { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };

        // The test runner's own MSBuild settings are not a new user's, and a build server would outlive the test.
        info.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase))
            .ToList().ForEach(name => info.Environment.Remove(name));
        info.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        info.Environment["UseSharedCompilation"] = "false";
        return info;
    }

    /// <summary>Runs a command to its end, asserts that it succeeded, and returns what it printed.</summary>
    public static async Task<string> RunAsync(string folder, string[] arguments, string program = "dotnet")
    {
        using var process = Process.Start(StartInfo(folder, arguments, program))!;
        var output = string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)}\n{output}");
        return output;
    }
}
