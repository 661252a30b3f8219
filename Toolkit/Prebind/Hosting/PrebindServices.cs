using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Prebind.Diagnostics;
using Prebind.Loading;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;

namespace Prebind.Hosting;

/// <summary>The singletons that requests use, resolved once.</summary>
internal sealed class PrebindServices(
    PlanServices planning, SealProtector seals, RuleCatalog rules, FlashStore flash, Messages messages, Telemetry telemetry, Inspector inspector,
    TimeProvider time, ILoggerFactory loggers, IOptions<PrebindOptions> options, IOptions<JsonOptions> json,
    PageRoutes routes, CreatedRows createdRows)
{
    public PageRoutes Routes => routes;

    public CreatedRows CreatedRows => createdRows;

    public PlanServices Planning => planning;

    public SealProtector Seals => seals;

    public RuleCatalog Rules => rules;

    public FlashStore Flash => flash;

    public Messages Messages => messages;

    public Telemetry Telemetry => telemetry;

    public Inspector Inspector => inspector;

    public TimeProvider Time => time;

    public ILogger Logger { get; } = loggers.CreateLogger(Log.Category);

    public PrebindOptions Options { get; } = options.Value;

    public JsonSerializerOptions Json => json.Value.JsonSerializerOptions;

    /// <summary>Whether the form tag helper has ever run. If not, the app has probably not added it.</summary>
    public bool HasSeenTagHelper { get; set; }
}
