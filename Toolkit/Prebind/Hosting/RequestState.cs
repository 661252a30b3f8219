using System.Buffers;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Diagnostics;
using Prebind.State;

namespace Prebind.Hosting;

/// <summary>Brings flash and session values into a request, and takes them on to the next.</summary>
internal sealed class RequestState(PageRequest request)
{
    /// <summary>Not the query's name, which a kept property called <c>Draft</c> has too.</summary>
    private const string ViewDataTab = "DraftId";

    private Dictionary<string, PackedValue>? _flash;

    public KeptValues? Kept { get; private set; }

    private ValuePacker Packer => field ??= new(request.Store);

    public async ValueTask RestoreAsync()
    {
        if (request.Plan.Declarations.Kept is { Length: > 0 } properties)
        {
            Kept = new(request.Services.GetRequiredService<DraftStore>(), Packer, request.Http, request.Prebind.Logger, properties);
            await request.Post.OpenAsync();
            if (await Kept.LoadAsync(request.Post.Seal, request.Bag))
            {
                request.AddFormError(request.Prebind.Messages.Format(Messages.DraftExpired));
            }
        }

        foreach (var (name, packed) in request.Prebind.Flash.IsWaiting(request.Http) ? request.Prebind.Flash.Receive(request.Http) : [])
        {
            try
            {
                request.Bag.AddAll(await Packer.UnpackAsync(packed) is { } value ? [new(name, value)] : []);
            }
            catch (Exception exception) when (ValuePacker.IsUnreadable(exception))
            {
                request.Prebind.Logger.KeptValueUnreadable(name, exception.GetType().Name);
            }
        }

        foreach (var (name, value) in request.Bag.Count == 0 ? [] : request.Bag.ToArray())
        {
            request.Restored.Add(name);
            request.Publish(name, value);
        }

        ShowTab();
    }

    public void NoteBlanks()
    {
        foreach (var property in Kept?.Properties ?? [])
        {
            if (request.Bag.Get<object>(property.Name) is { } value && request.Created.Contains(value) && request.TargetOf(value)?.Patch is null)
            {
                Kept!.NoteBlank(property, value);
            }
        }
    }

    public void Flash(string name, object value)
    {
        (_flash ??= new(StringComparer.OrdinalIgnoreCase))[name] = Packer.Pack(value);
        request.Prebind.Flash.CheckSize(_flash, name);
    }

    public void End(string name)
    {
        var kept = request.Plan.Declarations.Kept;
        var property = Array.Find(kept, property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw new ArgumentException(
            $"The page has no [KeepInSession] property `{name}`.{Spelling.Suggestion(name, kept.Select(property => property.Name))}", nameof(name));
        Kept!.End(property);
    }

    /// <summary>Stores the kept values, unless the form is invalid. What is stored is not shown as an unsaved edit.</summary>
    /// <returns>The reply in place of the handler's, where a value is too large to keep.</returns>
    public async ValueTask<IActionResult?> KeepAsync()
    {
        if (Kept is null || !request.ReachedHandler)
        {
            return null;
        }

        request.Saver.RepeatBlockingErrors();
        var isValid = request.Context.ModelState.IsValid && !request.Outcome.IsRefused;
        if (!await Kept.TrySaveAsync(request.Page, isValid, request.Prebind.Options.MaxDraftSize))
        {
            request.AddFormError(request.Prebind.Messages.Format(Messages.DraftTooLarge));
            return request.Post.Seal is null ? throw LimitException.DraftSize(request.Prebind.Options) : new PageResult();
        }

        foreach (var target in request.Targets.Where(
            target => isValid && target.Journal is { IsSaved: false } && Kept.StoredNames.Contains(target.Plan.Name)))
        {
            if (!request.Store.IsStored(target.Subject.Entity))
            {
                target.OnSaved();
            }
        }

        ShowTab();
        return null;
    }

    /// <summary>Once the reply's target is known: gives it the tab's draft and the flash values.</summary>
    public void FollowRedirect()
    {
        if (_flash is null && Kept is not { Tab.Length: > 0 })
        {
            return;
        }

        var response = request.Http.Response;
        var header = response.Headers.ContainsKey("HX-Redirect") ? "HX-Redirect" : "Location";
        if (response.HasStarted || response.Headers[header] is not [{ } location])
        {
            if (_flash is not null)
            {
                request.Prebind.Logger.FlashWithoutRedirect(request.Setup.Path);
            }

            return;
        }

        var isLocal = RedirectHttpResult.IsLocalUrl(location)
            || !location.Contains("//", StringComparison.Ordinal);
        if (Kept is { Tab: { Length: > 0 } tab } && isLocal && !location.Contains($"{KeptValues.TabName}={tab}", StringComparison.Ordinal))
        {
            response.Headers[header] = location = QueryHelpers.AddQueryString(location, KeptValues.TabName, tab);
        }

        if (_flash is { Count: > 0 })
        {
            request.Prebind.Flash.Send(request.Http, location, _flash);
        }
    }

    private void ShowTab()
    {
        if (Kept is { Tab: { Length: > 0 } tab })
        {
            request.Context.ViewData[ViewDataTab] = tab;
        }
    }
}
