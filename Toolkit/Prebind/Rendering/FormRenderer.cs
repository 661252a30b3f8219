using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Posts;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>The step "render": reads what the view wrote of a form, mends it, and adds the seal.</summary>
internal sealed class FormRenderer(
    HttpContext http, FormTargets targets, SealIssuer issuer, IncomingForm post, Messages messages, PrebindOptions options, PageLog log)
{
    // A browser posts in the page's encoding unless the form names one, and ASP.NET Core reads UTF-8.
    private const string CharsetAttribute = "accept-charset";
    private const string Charset = "UTF-8";

    /// <summary>Given a verb and a URL, the URL's values if it leads to this page.</summary>
    public required Func<string, string, UrlValues?> Resolve { get; init; }

    public required ActionKeys Keys { get; init; }

    public required ControlNotations Notations { get; init; }

    /// <summary>The most values that a post to this page may have.</summary>
    public required int ValueLimit { get; init; }

    /// <summary>Seals a form that the tag helper has met, and which can therefore be rendered again.</summary>
    /// <param name="content">The form.</param>
    /// <param name="page">The page around it, if that is read once it is complete.</param>
    public async Task SealAsync(FormContent content, PageForms? page)
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Seal");
        var form = await content.RenderAsync();
        var actions = new FormActions(form.Form, Resolve);

        // A list has a form for each row. They wait for each other, so that their rows are loaded together.
        if (page is not null && targets.NamesOtherRows(actions))
        {
            page.HasWaitingForms = true;
            return;
        }

        if (await ObjectsOfAsync(actions) is not { } objects)
        {
            return;
        }

        // What the view wrote for a navigation that was not loaded is not the truth.
        for (var round = 0; await targets.PlaceAsync([(form, objects)]) && round < options.MaxDepth; round++)
        {
            log.Logger.RenderedTwice(log.Page);
            form = await content.RenderAgainAsync(addsControls: true);
        }

        if (objects.Exists(bound => bound.Patch is not null))
        {
            form = await QuoteConflictsAsync(form, content, objects);
        }

        var sealInput = await FinishAsync(form, KeepKeys(form, actions, objects, content), objects);
        WarnIfTooLarge(form, () => content.TrailingInputs);
        content.SetAttribute(CharsetAttribute, Charset);
        content.Replace(form.Markup, sealInput);
        page?.NoteSealed(form, sealInput);
    }

    /// <summary>Seals the forms of a complete page that have no seal yet. Tells whether there was any.</summary>
    public async Task<bool> SealAsync(List<FormMarkup> forms, HtmlPatch markup)
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Seal");
        var all = forms.Where(form => !form.Elements.Exists(element => element.Name == Seal.FieldName))
            .Select(form => (Form: new RenderedForm(form, markup), Actions: new FormActions(form, Resolve))).ToList();
        await targets.LoadOtherRowsAsync(all.Select(one => one.Actions));
        var found = new List<(RenderedForm Form, List<BoundObject> Objects, FormActions Actions)>();
        foreach (var (form, actions) in all)
        {
            if (await ObjectsOfAsync(actions) is { } objects)
            {
                found.Add((form, objects, actions));
            }
        }

        var placements = found.ConvertAll(one => (one.Form, one.Objects));
        if (await targets.PlaceAsync(placements))
        {
            await targets.PlaceAsync(placements);
        }

        foreach (var (form, objects, actions) in found)
        {
            var sealInput = await FinishAsync(form, KeepKeys(form, actions, objects, content: null), objects);
            markup.SetAttribute(form.Form.Tag!.Value, CharsetAttribute, Charset);
            markup.InsertAt(form.Form.Content.End).AppendHtml(sealInput);
            WarnIfTooLarge(form, () => 1);
        }

        return found.Count > 0;
    }

    /// <summary>Null for a form that needs no seal, or cannot have one.</summary>
    private async ValueTask<List<BoundObject>?> ObjectsOfAsync(FormActions actions)
    {
        var objects = actions.Handlers.Count == 0 ? null : await targets.FindAsync(actions);
        return objects is [] && !issuer.SealsEveryForm ? null : objects;
    }

    private async Task<RenderedForm> QuoteConflictsAsync(RenderedForm form, FormContent content, List<BoundObject> objects)
    {
        var patches = objects.Select(bound => bound.Patch).OfType<Patch>();
        var quotes = new ConflictQuotes(patches, content.ModelState, messages, Notations.Zone);
        return await quotes.TryQuoteAsync(form, () => PlaceAgainAsync(content, objects)) ? await PlaceAgainAsync(content, objects) : form;
    }

    private async Task<RenderedForm> PlaceAgainAsync(FormContent content, List<BoundObject> objects)
    {
        var form = await content.RenderAgainAsync(addsControls: false);
        await targets.PlaceAsync([(form, objects)]);
        return form;
    }

    /// <summary>Mends the URLs that have lost the row's key, and returns the actions as they are then.</summary>
    private FormActions KeepKeys(RenderedForm form, FormActions actions, List<BoundObject> objects, FormContent? content)
    {
        var completed = Keys.Complete(actions, objects);
        if (completed.Count == 0)
        {
            return actions;
        }

        foreach (var submission in form.Form.Submitters.Append(form.Form.Own))
        {
            foreach (var (attribute, url) in submission.ReplaceUrls(completed))
            {
                if (submission.Tag is { } tag)
                {
                    form.Markup.SetAttribute(tag, attribute, url);
                }
                else
                {
                    content!.SetAttribute(attribute, url);
                }
            }
        }

        return new FormActions(form.Form, Resolve);
    }

    private async ValueTask<string> FinishAsync(RenderedForm form, FormActions actions, List<BoundObject> objects)
    {
        var sealInput = issuer.Issue(post.Url, actions, objects, await form.SealAsync(http, Notations, messages, log));
        if (post.IsUnknown && post.SubmitsTo(actions.Handlers) && !targets.NamesOtherRows(actions))
        {
            form.ShowPosted(post.Values, options);

            // With a seal of its own, this would be a form that creates a copy of the row.
            sealInput = post.Refusals.Contains(Refusal.LostRow) ? SealIssuer.InputFor(post.Values[Seal.FieldName][0]!) : sealInput;
        }

        FormObservers.Of(http)?.Invoke(http, form, sealInput);
        return sealInput;
    }

    private void WarnIfTooLarge(RenderedForm form, Func<int> countTrailing)
    {
        // A control has at most one companion, so a small form need not have them counted.
        var values = form.Form.Elements.Count;
        if (values * 2 >= ValueLimit)
        {
            values += countTrailing();
        }

        if (values > ValueLimit)
        {
            log.Logger.FormTooLarge(log.Page, values, "the limit on values", ValueLimit);
        }

        if (form.MostRows > options.MaxRows)
        {
            log.Logger.FormTooLarge(log.Page, form.MostRows, "PrebindOptions.MaxRows", options.MaxRows);
        }
    }
}
