using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Pages;
using Prebind.Rendering;

namespace Prebind.Testing.Auditing;

/// <summary>Follows each editable control of a form that is being rendered to where its value would end.</summary>
internal sealed class BindingAudit(HttpContext http, RenderedForm form)
{
    public List<UnstoredControl> Run()
    {
        var placed = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in form.Rows)
        {
            foreach (var shown in row.Fields.Where(shown => shown.Field.IsEditable))
            {
                placed[shown.Field.Name] = ReasonFor(shown);
            }

            if (row.Remove is { } remove)
            {
                placed[remove.Name] = row.RemovalRefusal is { } refusal ? Reasons.Of(refusal) : null;
            }
        }

        var found = from field in form.Fields
                    where field is { IsEditable: true, Main.IsButton: false }
                    let reason = placed.TryGetValue(field.Name, out var known) ? known : ReasonForUnplaced(field)
                    where reason is not null
                    select new UnstoredControl(field.Name, reason);
        return [.. found];
    }

    private static string? ReasonFor(ShownField shown)
    {
        var (field, plan) = (shown.Field, shown.Plan);
        if (field.IsIgnored)
        {
            return Reasons.Ignored;
        }

        if (shown.Refusal is { } refusal)
        {
            return Reasons.Of(refusal);
        }

        if (field.Kind.PostsText && plan.Shape is { Kind: ShapeKind.Value, HasOwnBinder: false }
            && field.Editable.Count(element => !element.IsDormant && !element.InNoScript) > 1)
        {
            return Reasons.Repeated;
        }

        // The handler stores a file, and checks a password's confirmation.
        if (plan.Shape.Kind == ShapeKind.File || field.Kind == ControlKind.Password)
        {
            return null;
        }

        if (plan.Row.Mirror is not null && plan.Path.Property.Attributes.OfType<FormOnlyAttribute>().Any())
        {
            return Reasons.FormOnly;
        }

        // A setter with a body may store the value elsewhere.
        var stored = plan.Entity ?? plan;
        return stored is { IsInEntity: true, IsStored: false } && stored.Path.Property.IsAutomatic ? Reasons.NoColumn : null;
    }

    private string? ReasonForUnplaced(FormField field)
    {
        if (IsBoundByMvc(field.Name) || IsOfUnsealedTarget(field.Name))
        {
            return null;
        }

        return field.IsIgnored ? Reasons.Ignored : Reasons.NoMember;
    }

    /// <summary>MVC takes the names of an object's members without its prefix too.</summary>
    private bool IsBoundByMvc(string name)
    {
        var page = http.GetEndpoint()!.Metadata.GetRequiredMetadata<CompiledPageActionDescriptor>();
        var parameters = page.HandlerMethods.Where(handler => !HttpMethods.IsGet(handler.HttpMethod))
            .SelectMany(handler => handler.Parameters);
        var first = name[..PathResolver.EndOfStep(name)];
        return parameters.Concat(page.BoundProperties)
            .Where(member => member.BindingInfo?.BindingSource is null || IsForm(member.BindingInfo.BindingSource))
            .SelectMany(member => member.ParameterType.GetProperties().Where(property => property.CanWrite)
                .Select(property => property.Name).Append(member.BindingInfo?.BinderModelName ?? member.Name))
            .Contains(first, StringComparer.OrdinalIgnoreCase);

        static bool IsForm(BindingSource source) =>
            source == BindingSource.Form || source == BindingSource.FormFile || source == BindingSource.ModelBinding;
    }

    private bool IsOfUnsealedTarget(string name)
    {
        var plan = PageVisit.Of(http)!.Setup.GetPlan(http.RequestServices);
        return plan.Targets.Any(target => !target.IsSealed && plan.NamesOf(target).StartOf(name, target.Type) >= 0);
    }
}
