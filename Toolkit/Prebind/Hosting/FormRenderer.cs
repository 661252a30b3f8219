using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Diagnostics;
using Prebind.Sealing;

namespace Prebind.Hosting;

/// <summary>Renders one form and gives it its seal.</summary>
internal sealed class FormRenderer(PageRequest request, ViewContext view, TagHelperOutput output, HtmlEncoder encoder)
{
    public async Task SealAsync()
    {
        var actions = new FormActions(request.Http, output.Attributes);
        if (actions.Handlers.Count == 0)
        {
            return;
        }

        using var activity = Telemetry.Source.StartActivity("Prebind.Seal");
        var form = Read(output.IsContentModified ? output.Content : await output.GetChildContentAsync());
        form.Form.Actions.ForEach(action => actions.Add(action.Verb, action.Url));
        actions.Add(form.Form.Handlers);
        if (await SubjectsAsync(actions.Handlers) is not { } subjects)
        {
            return;
        }

        // What the view wrote for a navigation that was not loaded is not the truth.
        for (var round = 0; await form.PlaceAsync(subjects) && round < request.Prebind.Options.MaxDepth; round++)
        {
            request.Prebind.Logger.RenderedTwice(request.Setup.Path);
            form = Read(await RenderAgainAsync());
        }

        var showsPosted = request.Post.Refusal is { } refusal && refusal != Refusal.Expired && request.Post.Submits(actions.Handlers);
        if (showsPosted)
        {
            form = form.WithPostedRows(request.Post.Form, request.Prebind.Options.MaxRows);
            await form.PlaceAsync(subjects);
        }

        if (!form.HasFields && !actions.LeadsHere)
        {
            return;
        }

        var seal = CreateSeal(actions, form.Seal(request.Prebind.Messages));
        if (showsPosted)
        {
            form.ShowPosted(request.Post.Form);
        }

        WarnIfTooLarge(form);
        request.HasSealedForm = true;
        output.Content.SetHtmlContent(form.Markup);
        output.PostContent.AppendHtml($"<input name=\"{Seal.FieldName}\" type=\"hidden\" autocomplete=\"off\" value=\"")
            .AppendHtml(request.Prebind.Seals.Protect(seal)).AppendHtml("\" />");
    }

    private FormSealer Read(TagHelperContent content)
    {
        var html = new PooledText();
        request.Http.Response.RegisterForDispose(html);
        content.WriteTo(html, encoder);
        return new(html.Text, FormActions.TextOf(output.Attributes["id"]), encoder);
    }

    private Seal CreateSeal(FormActions actions, SealedTarget[] targets) => new()
    {
        Id = Guid.NewGuid(),
        Issued = request.Prebind.Time.GetUtcNow(),
        Page = request.Setup.Path,
        User = SealProtector.IdOf(request.Http.User),
        Handlers = [.. actions.Handlers],
        Draft = request.State.Kept?.Tab ?? "",
        Kept = request.State.Kept?.StoredNames ?? [],
        Targets = targets,
    };

    /// <summary>The objects that the form's handlers bind. Null where it needs no seal, or one of them cannot be loaded for this URL.</summary>
    private async ValueTask<List<Subject>?> SubjectsAsync(IEnumerable<string> handlers)
    {
        var targets = request.Targets.FindAll(target => target is { ByHand: not null, Plan.Options.Sealed: true });
        foreach (var handler in handlers.Select(request.Plan.Find).OfType<Loading.HandlerPlan>())
        {
            foreach (var plan in handler.Targets.Where(plan => plan.Options.Sealed && plan.BindsFor(handler.Name)))
            {
                if (request.TargetNamed(plan.Name) is null
                    && await request.RunAsync(handler.StepsFor(plan.Name).Where(step => step.Targets.Count == 0)) is not null)
                {
                    return null;
                }

                var target = request.TargetFor(plan);
                await target.StartAsync();
                targets.Add(target);
            }
        }

        return targets.Count > 0 || request.State.Kept is not null ? [.. targets.Distinct().Select(target => target.Subject)] : null;
    }

    private async Task<TagHelperContent> RenderAgainAsync()
    {
        // The form's context remembers the fields that it has rendered, and would leave out their validation attributes.
        var outer = view.FormContext;
        view.FormContext = new FormContext { CanRenderAtEndOfForm = true };
        var content = await output.GetChildContentAsync(useCachedResult: false);
        foreach (var companion in view.FormContext.EndOfFormContent)
        {
            output.PostContent.AppendHtml(companion);
        }

        view.FormContext = outer;
        return content;
    }

    private void WarnIfTooLarge(FormSealer form)
    {
        var (options, logger) = (request.Prebind.Options, request.Prebind.Logger);
        var limit = request.Context.ActionDescriptor.FilterDescriptors.Select(filter => filter.Filter)
            .OfType<LimitsFilter>().FirstOrDefault()?.ValueLimitOf(request.Http)
            ?? Microsoft.AspNetCore.WebUtilities.FormReader.DefaultValueCountLimit;
        var count = form.Form.Elements.Count;
        count += count * 2 < limit ? 0 : output.PostContent.GetContent(encoder).AsSpan().Count("<input") + 1;
        if (count > limit)
        {
            logger.FormTooLarge(request.Setup.Path, count, "the limit on values", limit);
        }

        if (form.MostRows > options.MaxRows)
        {
            logger.FormTooLarge(request.Setup.Path, form.MostRows, "PrebindOptions.MaxRows", options.MaxRows);
        }
    }
}
