using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;

namespace DemoSite.Layout;

/// <summary>Ties each control to its error message, for assistive technology.</summary>
[HtmlTargetElement("input", Attributes = "asp-for")]
[HtmlTargetElement("select", Attributes = "asp-for")]
[HtmlTargetElement("textarea", Attributes = "asp-for")]
[HtmlTargetElement("span", Attributes = "asp-validation-for")]
public sealed class FieldErrorTagHelper : TagHelper
{
    [ViewContext]
    [HtmlAttributeNotBound]
    public ViewContext ViewContext { get; set; } = null!;

    public override void Process(TagHelperContext context, TagHelperOutput output)
    {
        var field = (ModelExpression)(context.AllAttributes["asp-for"] ?? context.AllAttributes["asp-validation-for"]).Value;
        var name = ViewContext.ViewData.TemplateInfo.GetFullHtmlFieldName(field.Name);
        var id = TagBuilder.CreateSanitizedId(name, "_") + "-message";
        if (output.TagName == "span")
        {
            output.Attributes.SetAttribute("id", id);
        }
        else if (ViewContext.ModelState[name] is { Errors.Count: > 0 })
        {
            output.Attributes.SetAttribute("aria-invalid", "true");
            output.Attributes.SetAttribute("aria-describedby", id);
        }
    }
}
