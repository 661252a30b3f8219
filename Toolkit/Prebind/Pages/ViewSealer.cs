using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.Formatters;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.WebUtilities;
using Prebind.Rendering;

namespace Prebind.Pages;

/// <summary>Seals the forms of one request's views: each as the tag helper meets it, and the rest once the page is complete.</summary>
internal sealed class ViewSealer(HttpContext http, Lazy<FormRenderer> renderer, PrebindServices services)
{
    private PageForms? _page;

    public Task SealAsync(ViewContext view, TagHelperOutput output)
    {
        _page?.NoteForm();
        return renderer.Value.SealAsync(new FormContent(view, output, services.Encoder), _page);
    }

    public async Task<ResultExecutedContext> ExecuteAsync(ResultExecutionDelegate executeView)
    {
        var response = http.Response;
        var real = http.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        var page = new PageForms(services.Encoder);
        await using var buffer = new PageBuffer(response.Body, page);
        ResultExecutedContext executed;
        _page = page;
        response.Body = buffer;
        try
        {
            executed = await executeView();
        }
        finally
        {
            _page = null;
            http.Features.Set(real);
        }

        if (executed.Exception is null || executed.ExceptionHandled)
        {
            await SendAsync(buffer, page);
        }

        return executed;
    }

    private async Task SendAsync(PageBuffer buffer, PageForms page)
    {
        // An app that has not added the tag helper is told so, since only that can load a navigation before the view shows it.
        var lacksTagHelper = !services.HasSeenTagHelper && PageVisit.Of(http)!.HasRazorForm;
        var type = http.Response.ContentType;
        if (!lacksTagHelper && !page.TryPass(buffer.Held.Span) && type?.Contains("html", StringComparison.OrdinalIgnoreCase) == true)
        {
            var encoding = MediaType.GetEncoding(type) ?? Encoding.UTF8;
            if (await page.SealAsync(encoding.GetString(buffer.Held.Span), renderer.Value) is { } markup)
            {
                services.HasSeenTagHelper = true;
                buffer.Clear();
                await using var writer = new HttpResponseStreamWriter(buffer, encoding);
                markup.WriteTo(writer, services.Encoder);
            }
        }

        await buffer.SendAsync();
    }
}
