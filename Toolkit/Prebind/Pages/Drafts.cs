using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.WebUtilities;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Loading;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;

namespace Prebind.Pages;

/// <summary>Brings a page's <c>[KeepInSession]</c> values into a request, and takes them on to the next.</summary>
internal sealed class Drafts(KeptValues kept, PageContext context, PageValues values, BoundObjects objects, Messages messages)
{
    /// <summary>Not the query's name, which a kept property called <c>Draft</c> has too.</summary>
    private const string ViewDataTab = "DraftId";

    public KeptValues Kept => kept;

    public async ValueTask RestoreAsync(Seal? seal)
    {
        if (await kept.LoadAsync(seal, values.Bag))
        {
            context.ModelState.AddOnce("", messages.Format(Messages.DraftExpired));
        }
    }

    /// <summary>After the hooks: notes the values that were made for want of one, so that they are stored only once changed.</summary>
    public void NoteBlanks()
    {
        foreach (var property in kept.Properties)
        {
            if (values.Bag.Get<object>(property.Name) is { } value && values.HasCreated(value) && objects.Of(value)?.Patch is null)
            {
                kept.NoteBlank(property, value);
            }
        }
    }

    /// <summary>Stores the values of a valid request. False, with a form error, where one is too large.</summary>
    public async ValueTask<bool> TryKeepAsync(bool isValid, int maxSize)
    {
        if (!await kept.TrySaveAsync(values.Page, isValid, maxSize))
        {
            context.ModelState.AddOnce("", messages.Format(Messages.DraftTooLarge));
            return false;
        }

        // What is kept whole is not shown as an unsaved edit. A stored entity is kept by key alone.
        foreach (var bound in objects.All)
        {
            var isKept = isValid && kept.StoredNames.Contains(bound.Target.Name);
            if (isKept && bound.Stage != Stage.Saved && !bound.Loaded.Store.IsStored(bound.Loaded.Entity))
            {
                bound.NoteSaved();
            }
        }

        ShowTab();
        return true;
    }

    public void ShowTab()
    {
        if (kept.Tab.Length > 0)
        {
            context.ViewData[ViewDataTab] = kept.Tab;
        }
    }

    /// <summary>Once the reply is known: makes a redirect within the app keep the tab's draft.</summary>
    public void AddTabToRedirect()
    {
        var response = context.HttpContext.Response;
        if (kept.Tab.Length > 0 && Redirect.Of(response) is { IsLocal: true } redirect
            && !redirect.Location.Contains($"{KeptValues.TabName}={kept.Tab}", StringComparison.Ordinal))
        {
            response.Headers[redirect.Header] = QueryHelpers.AddQueryString(redirect.Location, KeptValues.TabName, kept.Tab);
        }
    }
}
