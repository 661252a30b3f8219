using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Html;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>The content of one <c>form</c> element, which the view can be made to render again.</summary>
internal sealed class FormContent(ViewContext view, TagHelperOutput output, HtmlEncoder encoder)
{
    public TagHelperAttributeList Attributes => output.Attributes;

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

    public void Replace(HtmlPatch markup, string seal)
    {
        output.Content.SetHtmlContent(markup);
        output.PostContent.AppendHtml($"<input name=\"{Seal.FieldName}\" type=\"hidden\" autocomplete=\"off\" value=\"")
            .AppendHtml(seal).AppendHtml("\" />");
    }

    private RenderedForm Read(TagHelperContent content)
    {
        var html = new FormText(content, encoder);
        view.HttpContext.Response.RegisterForDispose(html);
        return new RenderedForm(html.Text, FormActions.TextOf(output.Attributes["id"]));
    }
}
