using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Prebind.Pages;

/// <summary>A request to any page. It is all that a page without Prebind pays for; the rest starts on first use.</summary>
internal sealed class PageVisit(PageSetup setup, PrebindServices services, object page, MethodInfo? handler)
{
    public PageSetup Setup => setup;

    public PageRequest? Request { get; private set; }

    public bool HasRazorForm { get; set; }

    public static PageVisit? Of(HttpContext http) => http.Features.Get<PageVisit>();

    public PageRequest Start(PageContext context) => Request ??= new PageRequest(context, page, handler, setup, services);
}
