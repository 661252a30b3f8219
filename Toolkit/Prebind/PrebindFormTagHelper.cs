using System.ComponentModel;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Hosting;

namespace Prebind;

/// <summary>Gives each POST form of a page that binds with Prebind its seal. Public only because Razor must see it.</summary>
[HtmlTargetElement("form")]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PrebindFormTagHelper : TagHelper
{
    /// <summary>After the tag helpers that set the form's attributes.</summary>
    public override int Order => 10_000;

    /// <summary>Set by Razor.</summary>
    [ViewContext]
    [HtmlAttributeNotBound]
    public ViewContext ViewContext { get; set; } = null!;

    /// <inheritdoc/>
    public override Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        if (PageVisit.Of(ViewContext.HttpContext)?.Request is not { } request)
        {
            return Task.CompletedTask;
        }

        request.Prebind.HasSeenTagHelper = true;
        return request.Targets.Count + request.Plan.Targets.Length + request.Plan.Declarations.Kept.Length == 0
            ? Task.CompletedTask
            : new FormRenderer(request, ViewContext, output, request.Services.GetRequiredService<HtmlEncoder>()).SealAsync();
    }
}
