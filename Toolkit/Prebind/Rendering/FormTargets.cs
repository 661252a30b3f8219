using Prebind.Changes;
using Prebind.Entities;
using Prebind.Loading;
using Prebind.Rules;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>Finds the objects that a form is sealed for: those that the handlers which it submits to would bind.</summary>
internal sealed class FormTargets(PagePlan plan, LoadContext loading, UrlValues pageUrl)
{
    private readonly OtherRows _others = new(loading, pageUrl);

    /// <summary>Whether the form's action names another row than the page's own URL does.</summary>
    public bool NamesOtherRows(FormActions actions) => OtherRowsOf(actions).Count > 0;

    public ValueTask LoadOtherRowsAsync(IEnumerable<FormActions> forms) => _others.LoadAsync(forms.SelectMany(OtherRowsOf));

    /// <summary>Null where one of them cannot be loaded.</summary>
    public async ValueTask<List<BoundObject>?> FindAsync(FormActions actions)
    {
        var others = OtherRowsOf(actions);
        var found = loading.Objects.All.FindAll(bound => bound.Target is { IsByHand: true, IsSealed: true });
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (target, handler) in TargetsOf(actions))
        {
            // Of several handlers that bind the same name, the first counts.
            if (!names.Add(target.Name))
            {
                continue;
            }

            var bound = others.Find(other => other.Target.IsNamed(target.Name)) is { } named
                ? await _others.FindAsync(named)
                : loading.Objects.Named(target.Name) ?? await LoadAsync(target, handler);
            if (bound is null)
            {
                return null;
            }

            if (!found.Contains(bound))
            {
                found.Add(bound);
            }
        }

        return found;
    }

    /// <summary>Finds each field's member, and loads the navigations on the way. True where that brings anything.</summary>
    public async ValueTask<bool> PlaceAsync(List<(RenderedForm Form, List<BoundObject> Objects)> forms)
    {
        var loader = new NavigationLoader(loading.Store);
        BoundObject? first = null;
        foreach (var (form, objects) in forms)
        {
            form.Place(objects, loader);
            first ??= objects.Find(bound => bound.Loaded.Type.CanNavigate);
        }

        if (first is null)
        {
            return false;
        }

        using var pause = loading.Store.PauseTracking(first.Loaded.Entity);
        return await loader.LoadAsync();
    }

    private List<(Target Target, HandlerPlan Handler)> TargetsOf(FormActions actions)
    {
        var targets = new List<(Target, HandlerPlan)>();
        foreach (var name in actions.Handlers)
        {
            if (plan.Find(name) is not { } handler)
            {
                continue;
            }

            foreach (var target in handler.Targets)
            {
                if (target.IsSealed && target.BindsFor(handler.Name))
                {
                    targets.Add((target, handler));
                }
            }
        }

        return targets;
    }

    private List<NamedRow> OtherRowsOf(FormActions actions)
    {
        var rows = new List<NamedRow>();
        if (actions.Urls.TrueForAll(action => action.Url == pageUrl))
        {
            return rows;
        }

        foreach (var (target, handler) in TargetsOf(actions))
        {
            var urls = actions.Urls.Where(action => plan.Find(action.Handler) == handler).Select(action => action.Url);
            if (_others.NamedBy(urls, target, handler) is { } row)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>Runs the steps that lead to a target of another handler, apart from hooks that would bind.</summary>
    private async ValueTask<BoundObject?> LoadAsync(Target target, HandlerPlan handler)
    {
        var refusal = await loading.RunAsync(handler.StepsFor(target.Name).Where(step => step.Targets.Count == 0));
        return refusal is null ? await loading.Loader.LoadAsync(target) : null;
    }
}
