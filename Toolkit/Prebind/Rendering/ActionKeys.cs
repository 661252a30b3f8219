using Microsoft.AspNetCore.WebUtilities;
using Prebind.Changes;
using Prebind.Loading;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>
/// Keeps the values that chose a form's row in the URLs that it posts to. <c>asp-page-handler</c> makes a URL without the query.
/// </summary>
/// <param name="plan">The page's steps.</param>
/// <param name="loading">What they asked of the URL in this request, and the objects that they loaded.</param>
/// <param name="pageUrl">The URL of the page.</param>
/// <param name="readByGet">What MVC binds for the page's GET handlers, which choose an object that is bound by hand.</param>
internal sealed class ActionKeys(PagePlan plan, LoadContext loading, UrlValues pageUrl, Lazy<string[]> readByGet)
{
    /// <summary>For each URL that lacks such a value, the one that has it.</summary>
    public Dictionary<string, string> Complete(FormActions actions, List<BoundObject> objects)
    {
        var completed = new Dictionary<string, string>();

        // An empty URL is the page's own.
        foreach (var action in actions.Urls.FindAll(action => action.Text.Length > 0))
        {
            var own = objects.Where(bound => bound.Loaded.Key != "" && loading.Objects.All.Contains(bound) && IsBoundBy(action, bound));
            var missing = own.SelectMany(ChoicesOf).Where(names => names.All(name => action.Url.ValueOf(name).Length == 0))
                .SelectMany(names => names).Distinct(StringComparer.OrdinalIgnoreCase)
                .Select(name => KeyValuePair.Create(name, ValueOf(name))).Where(pair => pair.Value is not null).ToList();
            if (missing.Count > 0)
            {
                completed[action.Text] = QueryHelpers.AddQueryString(action.Text, missing);
            }
        }

        return completed;
    }

    private bool IsBoundBy(FormAction action, BoundObject bound) => bound.Target.IsByHand
        ? !bound.Loaded.IsNew
        : plan.Find(action.Handler)?.Targets.Any(target => target.IsNamed(bound.Target.Name)) == true;

    /// <summary>The names that chose the object, in groups. A URL that has any name of a group has made that choice itself.</summary>
    private IEnumerable<string[]> ChoicesOf(BoundObject bound)
    {
        if (bound.Target.IsByHand)
        {
            return [readByGet.Value];
        }

        return plan.Handlers.SelectMany(handler => handler.StepsFor(bound.Target.Name)).Distinct().SelectMany(step =>
        {
            var names = loading.UrlReads.By(reader => reader == step);
            return step is EntityStep ? [[.. names]] : names.Select(name => new[] { name });
        });
    }

    private string? ValueOf(string name)
    {
        var inRoute = pageUrl.RouteNames.Contains(name, StringComparer.OrdinalIgnoreCase);
        var value = inRoute ? RouteSlashes.Unescape(pageUrl.FromRoute(name)) : pageUrl.FromQuery(name);
        return value.Length > 0 && !name.Equals("handler", StringComparison.OrdinalIgnoreCase) ? value : null;
    }
}
