using Prebind.Changes;
using Prebind.Loading;
using Prebind.Rules;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>Works out the URLs at which a form's seal may be posted.</summary>
/// <param name="plan">The page's steps.</param>
/// <param name="reads">What they asked of the URL in this request.</param>
/// <param name="readByGet">What MVC binds for the page's GET handlers.</param>
internal sealed class SealedUrls(PagePlan plan, UrlReads reads, Lazy<string[]> readByGet)
{
    /// <param name="site">The host and path base.</param>
    /// <param name="own">The URL of the page.</param>
    /// <param name="actions">The URLs of it that the form submits to.</param>
    /// <param name="objects">The objects that the form has fields of.</param>
    public SealedUrl For(string site, UrlValues own, List<UrlValues> actions, List<BoundObject> objects)
    {
        // A stored row is known by its key. Any other object is what the URL made it, also in a handler or a late hook.
        var allHaveKeys = objects.TrueForAll(bound => bound.Loaded.Key is { Length: > 0 });
        var read = allHaveKeys ? reads.By(step => !step.RunsBeforeRender) : [.. reads.By(_ => true), .. readByGet.Value];

        var urls = actions.FindAll(action => action != own && ChoosesSameObjects(action, own, objects));
        urls.Insert(0, own);
        return SealedUrl.Of(site, urls, read);
    }

    // An app may lower the case of the URLs that it makes.
    private static bool Agree(UrlValues first, UrlValues second, string name) =>
        first.ValueOf(name).Equals(second.ValueOf(name), StringComparison.OrdinalIgnoreCase);

    /// <summary>An action that names another keyless object would write this one's edits onto it.</summary>
    private bool ChoosesSameObjects(UrlValues action, UrlValues own, List<BoundObject> objects) => objects
        .Where(bound => bound.Loaded.Key == "").SelectMany(bound => NamesThatChoose(bound.Target, own))
        .All(name => Agree(action, own, name));

    private IEnumerable<string> NamesThatChoose(Target target, UrlValues url)
    {
        var steps = plan.Handlers.SelectMany(handler => handler.StepsFor(target.Name)).ToHashSet();
        return url.RouteNames.Concat(target.IsByHand ? readByGet.Value : reads.By(steps.Contains));
    }
}
