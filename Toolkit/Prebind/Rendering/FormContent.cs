using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Html;

namespace Prebind.Rendering;

/// <summary>The content of one <c>form</c> element, which the view can be made to render again.</summary>
internal sealed class FormContent(ViewContext view, TagHelperOutput output, HtmlEncoder encoder)
{
    public ModelStateDictionary ModelState => view.ViewData.ModelState;

    /// <summary>How many inputs follow the content: the seal, the antiforgery token, and the hidden companions of MVC's controls.</summary>
    public int TrailingInputs => output.PostContent.GetContent(encoder).AsSpan().Count("<input") + 1;

    public async Task<RenderedForm> RenderAsync() => Read(output.IsContentModified ? output.Content : await output.GetChildContentAsync());

    /// <param name="addsControls">Whether it may have more controls this time, which need their hidden companions.</param>
    public async Task<RenderedForm> RenderAgainAsync(bool addsControls)
    {
        // The form's context remembers the fields that it has rendered, and would leave out their validation attributes.
        var outer = view.FormContext;
        view.FormContext = new FormContext { CanRenderAtEndOfForm = true };
        var content = await output.GetChildContentAsync(useCachedResult: false);
        if (addsControls)
        {
            foreach (var companion in view.FormContext.EndOfFormContent)
            {
                output.PostContent.AppendHtml(companion);
            }
        }

        view.FormContext = outer;
        return Read(content);
    }

    public void SetAttribute(string name, string value) => output.Attributes.SetAttribute(name, value);

    public void Replace(HtmlPatch markup, string sealInput)
    {
        output.Content.Clear();
        foreach (var piece in markup.Pieces())
        {
            output.Content.AppendHtml(piece);
        }

        output.PostContent.AppendHtml(sealInput);
    }

    private static string? TextOf(TagHelperAttribute? attribute)
    {
        if (attribute?.Value is not IHtmlContent content)
        {
            return attribute?.Value?.ToString();
        }

        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        content.WriteTo(writer, HtmlEncoder.Default);
        return WebUtility.HtmlDecode(writer.ToString());
    }

    private RenderedForm Read(TagHelperContent content)
    {
        var own = new Submission();
        foreach (var attribute in output.Attributes)
        {
            var name = attribute.Name.ToLowerInvariant();
            if (Submission.Reads(name))
            {
                own.Add(name, TextOf(attribute) ?? "");
            }
        }

        var html = new FormText(content, encoder);
        view.HttpContext.Response.RegisterForDispose(html);
        var form = FormReader.Read(html.Text, TextOf(output.Attributes["id"]), own);
        return new RenderedForm(form, new HtmlPatch(form.Html), CompanionsOf(form));
    }

    private List<FormElement>? CompanionsOf(FormMarkup form)
    {
        if (!form.Elements.Exists(element => element.Kind == ControlKind.Checkbox))
        {
            return null;
        }

        using var trailing = new FormText(output.PostContent, encoder);
        var boxes = form.Elements.Where(element => element.Kind == ControlKind.Checkbox).Select(element => element.Name).ToHashSet();
        return FormReader.Read(trailing.Text, form.Id).Elements.FindAll(element => boxes.Contains(element.Name));
    }
}
