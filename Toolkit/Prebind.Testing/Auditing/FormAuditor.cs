using System.Collections.Concurrent;
using AngleSharp.Dom;
using Microsoft.AspNetCore.Http;
using Prebind.Rendering;
using Prebind.Seals;
using Prebind.Testing.Browsing;

namespace Prebind.Testing.Auditing;

/// <summary>Audits the forms of one reply: from what the app knew as it rendered them, and from their markup.</summary>
internal sealed class FormAuditor
{
    private readonly ConcurrentDictionary<string, List<UnstoredControl>> _bySeal = new();

    public void Observe(HttpContext http, RenderedForm form, string sealInput) => _bySeal[sealInput] = new BindingAudit(http, form).Run();

    public List<UnstoredControl> Audit(FormControls controls)
    {
        var all = controls.All.ToList();
        if (all.Find(control => control.FieldName == Seal.FieldName)?.GetAttribute("value") is not { } seal)
        {
            throw new InvalidOperationException(
                "The form has no seal, so there is nothing to audit it against. A form gets one if it posts to a handler of its own page "
                + "that binds a sealed [BindOnto] target, and the views have `@addTagHelper *, Prebind`.");
        }

        if (!_bySeal.TryGetValue(SealIssuer.InputFor(seal), out var found))
        {
            throw new InvalidOperationException(
                "The audit sees only forms that are rendered in the test's own process, as with `WebApplicationFactory`, "
                + "and not served from a cache.");
        }

        var editable = all.FindAll(control => control is { CanBePosted: true, IsButton: false, ControlType: not "hidden" }
            && !control.HasAttribute("readonly"));
        var unnamed = editable.Where(control => control.FieldName.Length == 0)
            .Select(control => new UnstoredControl(control.Id is { } id ? $"#{id}" : $"<{control.LocalName}>", Reasons.NoName));
        var unsent = editable.Where(control => control is { ControlType: "file", FieldName.Length: > 0 } && !SendsFiles(controls.Form, all))
            .Select(control => new UnstoredControl(control.FieldName, Reasons.NotMultipart));
        return [.. found.Concat(unsent).DistinctBy(control => control.Name), .. unnamed];
    }

    private static bool SendsFiles(IElement form, List<IElement> controls) =>
        controls.Select(control => control.GetAttribute("formenctype"))
            .Concat([form.GetAttribute("enctype"), form.GetAttribute("hx-encoding")])
            .Contains("multipart/form-data", StringComparer.OrdinalIgnoreCase);
}
