using System.ComponentModel;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Pages;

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
    public override Task ProcessAsync(TagHelperContext context, TagHelperOutput output) =>
        PageVisit.Of(ViewContext.HttpContext)?.Request?.SealAsync(ViewContext, output) ?? Task.CompletedTask;
}
