using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Prebind.Html;

namespace Prebind.Rendering;

/// <summary>
/// Seals what the tag helper cannot see: a form that is written as text, as <c>Html.BeginForm</c> does, and controls that join a form
/// from outside it. For that the page is held back until it is complete. Nearly no page has either, and then it is not parsed.
/// </summary>
internal sealed class PageForms(HtmlEncoder encoder)
{
    private readonly List<(RenderedForm Form, string SealInput)> _sealed = [];
    private int _unsentForms;

    /// <summary>Whether the tag helper has left a form to be sealed here.</summary>
    public bool HasWaitingForms { get; set; }

    /// <summary>The tag helper has met a form, whether or not it seals it.</summary>
    public void NoteForm() => _unsentForms++;

    public void NoteSealed(RenderedForm form, string sealInput)
    {
        if (form.Form.Id is not null)
        {
            _sealed.Add((form, sealInput));
        }
    }

    /// <summary>Whether this much of the page can be sent as it is. If so, it must be.</summary>
    public bool TryPass(ReadOnlySpan<byte> html)
    {
        var forms = html.Count("<form"u8) + html.Count("<FORM"u8);
        if (HasWaitingForms || forms > _unsentForms || HasFormAttribute(html))
        {
            return false;
        }

        _unsentForms -= forms;
        return true;
    }

    /// <summary>The page with its seals, or null where it needs none.</summary>
    public async Task<IHtmlContent?> SealAsync(string html, FormRenderer renderer)
    {
        var forms = FormReader.ReadPage(html.AsMemory());
        var joined = _sealed.FindAll(own => forms.Exists(form => form.IsJoined && form.Id == own.Form.Form.Id));
        if (joined.Count > 0)
        {
            forms = FormReader.ReadPage(joined.Aggregate(html, Unseal).AsMemory());
        }

        if (forms.Count == 0)
        {
            return null;
        }

        var markup = new HtmlPatch(forms[0].Html);
        return await renderer.SealAsync(forms, markup) ? markup : null;
    }

    private static bool HasFormAttribute(ReadOnlySpan<byte> html)
    {
        for (var at = html.IndexOf("form="u8); at >= 0; at = html.IndexOf("form="u8))
        {
            if (at > 0 && char.IsWhiteSpace((char)html[at - 1]))
            {
                return true;
            }

            html = html[(at + 1)..];
        }

        return false;
    }

    /// <summary>Puts a form back as its view wrote it, so that it is sealed anew with all of its controls.</summary>
    private string Unseal(string html, (RenderedForm Form, string SealInput) own)
    {
        using var mended = new FormText(own.Form.Markup, encoder);
        var seal = html.IndexOf(own.SealInput, StringComparison.Ordinal);
        var start = seal < 0 ? -1 : html.AsSpan(0, seal).LastIndexOf(mended.Text.Span);
        if (start < 0)
        {
            return html;
        }

        var between = html.AsSpan((start + mended.Text.Length)..seal);
        return string.Concat(html.AsSpan(0, start), own.Form.Form.Html.Span, between, html.AsSpan(seal + own.SealInput.Length));
    }
}
