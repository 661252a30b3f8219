using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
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
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Pages;

/// <summary>Gives each page its filters when Razor Pages builds its model.</summary>
internal sealed class PageModelProvider(IServiceProvider services) : IPageApplicationModelProvider
{
    /// <summary>After the framework's own provider, which creates the model.</summary>
    public int Order => 0;

    public void OnProvidersExecuting(PageApplicationModelProviderContext context)
    {
        var page = context.PageApplicationModel;
        var prebind = services.GetRequiredService<PrebindServices>();
        var setup = new PageSetup(page, prebind);

        // Every page gets the filter, since any may receive a flash value or call BindOntoAsync.
        // Of filters with the same order, the one that is listed first runs first.
        page.Filters.Insert(prebind.Options.Strict ? 0 : page.Filters.Count, new PrebindPageFilter(setup, prebind));
        page.Filters.Add(PrebindResultFilter.Instance);
        page.Filters.Add(EndingFilter.Instance);
        if (setup.HasAttributes)
        {
            page.Filters.Add(new LimitsFilter(prebind.Options, services.GetRequiredService<IOptions<FormOptions>>().Value));
        }
    }

    public void OnProvidersExecuted(PageApplicationModelProviderContext context)
    {
    }
}
