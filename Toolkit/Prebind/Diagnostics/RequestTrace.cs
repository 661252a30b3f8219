namespace Prebind.Diagnostics;

/// <summary>What one request did, for the inspector.</summary>
internal sealed class RequestTrace(string page, string handler, DateTimeOffset time)
{
    public string Page => page;

    public string Handler => handler;

    public DateTimeOffset Time => time;

    public List<HookTrace> Hooks { get; } = [];

    public List<FieldTrace> Fields { get; } = [];

    public string? Outcome { get; set; }
}

internal sealed record HookTrace(string Name, TimeSpan Elapsed, string? SkippedBecause);

internal sealed record FieldTrace(string Name, string Posted, string Stored, string Verdict, string Reason);
