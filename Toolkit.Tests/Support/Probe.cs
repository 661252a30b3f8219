namespace Toolkit.Tests.Support;

/// <summary>A service through which a page tells its test what it saw, or gives the test a turn.</summary>
public sealed class Probe
{
    public List<string> Calls { get; } = [];

    public object? Seen { get; set; }

    public ChangeSet? Changes { get; set; }

    /// <summary>Runs in the handler, after loading and binding and before saving.</summary>
    public Action<PageModel>? InHandler { get; set; }

    public T Note<T>(T value, [System.Runtime.CompilerServices.CallerMemberName] string caller = "")
    {
        Calls.Add(caller);
        return value;
    }
}
