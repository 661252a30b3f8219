using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Prebind.Diagnostics;
using Prebind.Loading;
using Prebind.Posts;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;

namespace Prebind.Pages;

/// <summary>The singletons that requests use, resolved once.</summary>
internal sealed class PrebindServices(IServiceProvider services)
{
    public Planning Planning { get; } = services.GetRequiredService<Planning>();

    public IModelMetadataProvider Metadata { get; } = services.GetRequiredService<IModelMetadataProvider>();

    public SealProtector Protector { get; } = services.GetRequiredService<SealProtector>();

    public SealChecker Checker { get; } = services.GetRequiredService<SealChecker>();

    public SealCultures Cultures { get; } = services.GetRequiredService<SealCultures>();

    public CreatedRows CreatedRows { get; } = services.GetRequiredService<CreatedRows>();

    public HistoryStore Histories { get; } = services.GetRequiredService<HistoryStore>();

    public RuleCatalog Rules { get; } = services.GetRequiredService<RuleCatalog>();

    public FlashStore Flash { get; } = services.GetRequiredService<FlashStore>();

    public DraftStore Drafts { get; } = services.GetRequiredService<DraftStore>();

    public PageRoutes Routes { get; } = services.GetRequiredService<PageRoutes>();

    public Messages Messages { get; } = services.GetRequiredService<Messages>();

    public Telemetry Telemetry { get; } = services.GetRequiredService<Telemetry>();

    public Inspector Inspector { get; } = services.GetRequiredService<Inspector>();

    public TimeProvider Time { get; } = services.GetRequiredService<TimeProvider>();

    public HtmlEncoder Encoder { get; } = services.GetRequiredService<HtmlEncoder>();

    public ILogger Logger { get; } = services.GetRequiredService<ILoggerFactory>().CreateLogger(Log.Category);

    public PrebindOptions Options { get; } = services.GetRequiredService<IOptions<PrebindOptions>>().Value;

    public JsonSerializerOptions Json => field ??= NewtonsoftNames.OptionsFor(services.GetRequiredService<IOptions<MvcOptions>>().Value)
        ?? services.GetRequiredService<IOptions<JsonOptions>>().Value.JsonSerializerOptions;

    public bool IsDevelopment { get; } = services.GetRequiredService<IHostEnvironment>().IsDevelopment();

    /// <summary>Whether the form tag helper has ever run. If not, the app has probably not added it.</summary>
    public bool HasSeenTagHelper { get; set; }
}
