using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EndToEnd.Support;

/// <summary>An ASP.NET Core app in a process of its own, on a free loopback port.</summary>
public sealed partial class Server : IDisposable
{
    private readonly Process _process;
    private readonly TaskCompletionSource<Uri> _listening = new();
    private readonly System.Collections.Concurrent.ConcurrentQueue<string?> _output = new();

    private Server(string folder, string[] arguments)
    {
        _process = Process.Start(Dotnet.StartInfo(folder, [.. arguments, "--urls=http://127.0.0.1:0"]))!;
        _process.OutputDataReceived += OnLine;
        _process.ErrorDataReceived += OnLine;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public Uri Address => _listening.Task.Result;

    public static async Task<Server> StartAsync(string folder, params string[] arguments)
    {
        var server = new Server(folder, arguments);
        var first = await Task.WhenAny(server._listening.Task, server._process.WaitForExitAsync(), Task.Delay(TimeSpan.FromMinutes(2)));
        if (first != server._listening.Task)
        {
            server.Dispose();
            Assert.Fail($"The app did not start:\n{string.Join('\n', server._output)}");
        }

        return server;
    }

    /// <summary>A visitor without a browser. Cookies ignore the port, so one jar serves several servers as one site.</summary>
    public static Visitor NewVisitor() => new(new HttpClient(new HttpClientHandler { AllowAutoRedirect = false }));

    public string Url(string path) => new Uri(Address, path).AbsoluteUri;

    /// <summary>Kills the process, which gets no chance to finish anything.</summary>
    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    [GeneratedRegex(@"Now listening on: (\S+)")]
    private static partial Regex Listening();

    private void OnLine(object sender, DataReceivedEventArgs line)
    {
        _output.Enqueue(line.Data);
        if (Listening().Match(line.Data ?? "") is { Success: true } match)
        {
            _listening.TrySetResult(new(match.Groups[1].Value));
        }
    }
}
