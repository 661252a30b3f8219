using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.Razor;
using Microsoft.AspNetCore.Mvc.TagHelpers;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Saving;
using Prebind.Loading;
using Prebind.Pages;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;

namespace Prebind;

/// <summary>Adds Prebind to an app.</summary>
public static class PrebindSetupExtensions
{
    /// <summary>Adds Prebind. The views also need <c>@addTagHelper *, Prebind</c> in <c>_ViewImports.cshtml</c>.</summary>
    /// <param name="builder">What <c>AddRazorPages</c> returned.</param>
    /// <param name="configure">Changes the options.</param>
    /// <returns>The same builder.</returns>
    public static IMvcBuilder AddPrebind(this IMvcBuilder builder, Action<PrebindOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var services = builder.Services;
        services.AddOptions<PrebindOptions>()
            .Configure(options => configure?.Invoke(options))
            .Validate(
                options => options is { MaxValues: > 0, MaxRows: > 0, MaxDepth: > 0 and < 32, MaxPathLength: > 0, MaxBodySize: > 0 }
                    && options is { MaxRedisplaySize: > 0, MaxDraftSize: > 0 }
                    && new[] { options.SealLifetime, options.DraftLifetime, options.FlashLifetime }.Min() > TimeSpan.Zero,
                "The limits and lifetimes of `PrebindOptions` must be positive, and `MaxDepth` below ModelState's own 32.");
        services.AddMetrics().AddDistributedMemoryCache();
        SaveWatcher.AddTo(services);
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(new ModelReader(services));
        PageContexts.AddTo(services);
        FormatRecorder.AddTo(services);
        Type[] singletons =
        [
            typeof(Planning), typeof(SealProtector), typeof(RuleCatalog), typeof(FlashStore), typeof(DraftStore),
            typeof(Messages), typeof(Telemetry), typeof(Inspector), typeof(PageRoutes), typeof(CreatedRows), typeof(SealChecker),
            typeof(HistoryStore), typeof(SealCultures), typeof(PrebindServices),
        ];
        Array.ForEach(singletons, services.TryAddSingleton);
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IPageApplicationModelProvider, PageModelProvider>());
        services.TryAddEnumerable(ServiceDescriptor.Singleton<ITagHelperInitializer<RenderAtEndOfFormTagHelper>, RazorFormCounter>());
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IApplicationModelProvider, ControllerCheck>());
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IStartupFilter, StartupFilter>());
        return builder;
    }

    /// <summary>
    /// Adds the table <c>PrebindReceipts</c> to the model. With it, <c>TrySaveAsync</c> stores a post
    /// that creates an entity or adds rows only once, however often it is sent.
    /// </summary>
    /// <param name="model">The model being built.</param>
    /// <returns>The same builder.</returns>
    public static ModelBuilder AddPrebindReceipts(this ModelBuilder model)
    {
        ArgumentNullException.ThrowIfNull(model);
        ReceiptTable.Map(model);
        return model;
    }
}
