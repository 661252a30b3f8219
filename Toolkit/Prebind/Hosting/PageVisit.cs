using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind.Entities;

namespace Prebind.Hosting;

/// <summary>A request to any page. It is all that a page without Prebind pays for; the rest starts on first use.</summary>
internal sealed class PageVisit(PageSetup setup, PrebindServices services, object page, MethodInfo? handler)
{
    public PageRequest? Request { get; private set; }

    public static PageVisit? Of(HttpContext http) => http.Features.Get<PageVisit>();

    public PageRequest Start(PageContext context)
    {
        if (Request is null)
        {
            var http = context.HttpContext;
            var plan = setup.GetPlan(http.RequestServices);
            var store = new EntityStore(services.Planning.Entities, services.Planning.Types, http.RequestServices, http.RequestAborted);
            Request = new(context, page, setup, plan, plan.For(handler), hasHandler: handler is not null, store, services);
        }

        return Request;
    }
}
