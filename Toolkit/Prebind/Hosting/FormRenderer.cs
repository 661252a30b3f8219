using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Hosting;

/// <summary>Renders one form and gives it its seal.</summary>
internal sealed class FormRenderer(PageRequest request, ViewContext view, TagHelperOutput output, HtmlEncoder encoder)
{
    public async Task SealAsync()
    {
        var actions = new FormActions(request.Http, request.Prebind.Routes, output.Attributes);
        if (!actions.Posts)
        {
            return;
        }

        using var activity = Telemetry.Source.StartActivity("Prebind.Seal");
        var form = Read(output.IsContentModified ? output.Content : await output.GetChildContentAsync());
        form.Form.Actions.ForEach(action => actions.Add(action.Verb, action.Url));
        actions.Add(form.Form.Handlers);
        if (actions.Handlers.Count == 0 || await SubjectsAsync(actions.Handlers) is not { } subjects)
        {
            return;
        }

        // What the view wrote for a navigation that was not loaded is not the truth.
        for (var round = 0; await form.PlaceAsync(subjects) && round < request.Prebind.Options.MaxDepth; round++)
        {
            request.Prebind.Logger.RenderedTwice(request.Setup.Path);
            form = Read(await RenderAgainAsync(addsControls: true));
        }

        var wasPosted = request.Post.Submits(actions.Handlers);
        var patches = request.Targets.Select(target => target.Patch).OfType<Patch>();
        if (await new ConflictQuotes(patches, view.ViewData.ModelState, request.Prebind.Messages).TryQuoteAsync(form, PlaceAgainAsync))
        {
            form = await PlaceAgainAsync();
        }

        var seal = CreateSeal(actions, form.Seal(request.Prebind.Messages));
        if (wasPosted && request.Post.Refusal is { } refusal && refusal != Refusal.Expired)
        {
            form.ShowPosted(request.Post.Form, request.Prebind.Options);
        }

        WarnIfTooLarge(form);
        request.HasSealedForm = true;
        output.Content.SetHtmlContent(form.Markup);
        output.PostContent.AppendHtml($"<input name=\"{Seal.FieldName}\" type=\"hidden\" autocomplete=\"off\" value=\"")
            .AppendHtml(request.Prebind.Seals.Protect(seal)).AppendHtml("\" />");

        async Task<FormSealer> PlaceAgainAsync()
        {
            var again = Read(await RenderAgainAsync(addsControls: false));
            await again.PlaceAsync(subjects);
            return again;
        }
    }

    private FormSealer Read(TagHelperContent content)
    {
        var html = new FormText(content, encoder);
        request.Http.Response.RegisterForDispose(html);
        return new(html.Text, FormActions.TextOf(output.Attributes["id"]));
    }

    private Seal CreateSeal(FormActions actions, SealedTarget[] targets) => new()
    {
        Id = Guid.NewGuid(),
        Issued = request.Prebind.Time.GetUtcNow(),
        Page = request.Setup.Path,
        User = UserId.Of(request.Http.User),
        Handlers = [.. actions.Handlers],
        Url = UrlOf(actions, targets),
        Draft = request.State.Kept?.Tab ?? "",
        Kept = request.State.Kept?.StoredNames ?? [],
        Targets = targets,
    };

    private SealedUrl UrlOf(FormActions actions, SealedTarget[] targets)
    {
        // A stored row is known by its key. Any other object is what the URL made it, also in a handler or a late hook.
        var allHaveKeys = Array.TrueForAll(targets, target => target.Root.Key is { Length: > 0 });
        var read = request.UrlReads.By(step => !allHaveKeys || !step.RunsBeforeRender).Concat(allHaveKeys ? [] : request.Setup.NamesReadByGet);

        // An action that names another keyless object would write this one's edits onto it.
        var own = request.Post.Url;
        var choosing = targets.Where(target => target.Root.Key == "").SelectMany(target => NamesThatChoose(target.Name)).ToList();
        var others = actions.Urls.Where(url =>
            choosing.TrueForAll(name => url.ValueOf(name).Equals(own.ValueOf(name), StringComparison.OrdinalIgnoreCase)));
        return SealedUrl.Of(UrlValues.SiteOf(request.Http.Request), [own, .. others], read.ToHashSet(StringComparer.OrdinalIgnoreCase));
    }

    private IEnumerable<string> NamesThatChoose(string target)
    {
        var steps = request.Plan.Handlers.SelectMany(handler => handler.StepsFor(target)).ToHashSet();
        var read = request.TargetNamed(target)!.ByHand is null ? request.UrlReads.By(steps.Contains) : request.Setup.NamesReadByGet;
        return request.Post.Url.RouteNames.Concat(read);
    }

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

    private async Task<TagHelperContent> RenderAgainAsync(bool addsControls)
    {
        // The form's context remembers the fields that it has rendered, and would leave out their validation attributes.
        var outer = view.FormContext;
        view.FormContext = new FormContext { CanRenderAtEndOfForm = true };
        var content = await output.GetChildContentAsync(useCachedResult: false);
        foreach (var companion in view.FormContext.EndOfFormContent.Where(_ => addsControls))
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
