using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Posts;

namespace Prebind.Rendering;

/// <summary>The step "render", for one form: reads what the view wrote, mends it, and adds the seal.</summary>
internal sealed class FormRenderer(
    FormTargets targets, SealIssuer issuer, IncomingForm post, Messages messages, PrebindOptions options, PageLog log)
{
    /// <param name="content">The form.</param>
    /// <param name="actions">Where its own attributes submit it.</param>
    /// <param name="valueLimit">The most values that a post to this page may have.</param>
    public async Task SealAsync(FormContent content, FormActions actions, int valueLimit)
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Seal");
        var form = await content.RenderAsync();
        actions.Add(form.Form);
        var objects = actions.Handlers.Count == 0 ? null : await targets.FindAsync(actions.Handlers);
        if (objects is null || (objects.Count == 0 && !issuer.SealsEveryForm))
        {
            return;
        }

        // What the view wrote for a navigation that was not loaded is not the truth.
        for (var round = 0; await form.PlaceAsync(objects) && round < options.MaxDepth; round++)
        {
            log.Logger.RenderedTwice(log.Page);
            form = await content.RenderAgainAsync(addsControls: true);
        }

        var quotes = new ConflictQuotes(objects.Select(bound => bound.Patch).OfType<Patch>(), content.ModelState, messages);
        if (await quotes.TryQuoteAsync(form, () => PlaceAgainAsync(content, objects)))
        {
            form = await PlaceAgainAsync(content, objects);
        }

        var seal = issuer.Issue(post.Url, actions, objects, form.Seal(messages));
        if (post.IsUnknown && post.SubmitsTo(actions.Handlers))
        {
            form.ShowPosted(post.Values, options);
        }

        WarnIfTooLarge(form, content, valueLimit);
        content.Replace(form.Markup, seal);
    }

    private static async Task<RenderedForm> PlaceAgainAsync(FormContent content, List<BoundObject> objects)
    {
        var form = await content.RenderAgainAsync(addsControls: false);
        await form.PlaceAsync(objects);
        return form;
    }

    private void WarnIfTooLarge(RenderedForm form, FormContent content, int valueLimit)
    {
        // A control has at most one companion, so a small form need not have them counted.
        var values = form.Form.Elements.Count;
        if (values * 2 >= valueLimit)
        {
            values += content.TrailingInputs;
        }

        if (values > valueLimit)
        {
            log.Logger.FormTooLarge(log.Page, values, "the limit on values", valueLimit);
        }

        if (form.MostRows > options.MaxRows)
        {
            log.Logger.FormTooLarge(log.Page, form.MostRows, "PrebindOptions.MaxRows", options.MaxRows);
        }
    }
}
