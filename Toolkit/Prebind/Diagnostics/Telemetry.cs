using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;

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
