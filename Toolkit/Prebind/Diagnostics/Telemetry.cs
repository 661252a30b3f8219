using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Prebind.Diagnostics;

/// <summary>The spans and counters for production.</summary>
internal sealed class Telemetry
{
    private const string Name = "Prebind";

    private readonly Counter<long> _conflicts;
    private readonly Counter<long> _ignored;
    private readonly Counter<long> _refused;

    public Telemetry(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        _conflicts = meter.CreateCounter<long>("prebind.conflicts", "{conflict}", "Changes that collided with another editor's.");
        _ignored = meter.CreateCounter<long>("prebind.ignored_fields", "{field}", "Posted fields that were not written.");
        _refused = meter.CreateCounter<long>("prebind.refused_seals", "{seal}", "Posts refused for their seal.");
    }

    public static ActivitySource Source { get; } = new(Name);

    public void Conflicts(string page, int count) => _conflicts.Add(count, new KeyValuePair<string, object?>("page", page));

    public void Ignored(string page, IgnoreReason reason, int count) =>
        _ignored.Add(count, new("page", page), new("reason", reason.ToString()));

    public void Refused(string page, string reason) => _refused.Add(1, new("page", page), new("reason", reason));
}
