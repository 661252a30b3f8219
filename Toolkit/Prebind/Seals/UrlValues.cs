using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>The named values in one of a page's URLs, whether they stand in its route or its query.</summary>
internal sealed class UrlValues(RouteValueDictionary route, IQueryCollection query)
{
    /// <summary>The names of the route values, apart from those that select the page and its handler.</summary>
    public List<string> RouteNames => field ??= FindRouteNames();

    public IEnumerable<string> QueryNames => query.Keys.Where(name => !SelectsHandler(name) || IsPageNumber(name));

    /// <summary>The handler's name, or empty for the unnamed one.</summary>
    public string Handler => FromRoute("handler") is { Length: > 0 } name ? name : FromQuery("handler");

    /// <summary>The host and path base. The port is left out, as it is for cookies: one site may have several.</summary>
    public static string SiteOf(HttpRequest request) => (HostOf(request) + request.PathBase.Value).ToLowerInvariant();

    /// <summary>From the header itself, since <c>HttpRequest.Host</c> throws on a malformed international name.</summary>
    public static string HostOf(HttpRequest request) => new HostString(request.Headers.Host.ToString()).Host;

    public string FromRoute(string name) => Convert.ToString(route[name], CultureInfo.InvariantCulture) ?? "";

    public string FromQuery(string name) => query[name] is [{ } first, ..] ? first : "";

    /// <summary>All that the URL says under a name, its members and elements included, as one text. Empty where it says nothing.</summary>
    public string ValueOf(string name)
    {
        var own = SelectsHandler(name) ? "" : FromRoute(name);
        return query.Count == 0 ? own : WithQuery(name, own);
    }

    private string WithQuery(string name, string own)
    {
        var parts = new List<string> { own };
        var named = query.Where(pair => IsAtOrBeneath(pair.Key, name));
        foreach (var (key, values) in named.OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase))
        {
            var rest = key[name.Length..].ToUpperInvariant();
            parts.AddRange(values.Select(value => rest.Length == 0 ? value ?? "" : $"{rest}={value}"));
        }

        // An empty value before a real one hides it from whoever reads the first, so only the route's is dropped.
        return KeyText.Join([.. parts.Skip(own.Length == 0 ? 1 : 0).Distinct()]);
    }

    private List<string> FindRouteNames()
    {
        var names = new List<string>();
        foreach (var (name, _) in route)
        {
            if (!SelectsHandler(name) && FromRoute(name).Length > 0)
            {
                names.Add(name);
            }
        }

        return names;
    }

    private static bool SelectsHandler(string name) => name.Equals("handler", StringComparison.OrdinalIgnoreCase)
        || name.Equals("area", StringComparison.OrdinalIgnoreCase) || IsPageNumber(name);

    // In the route it is the page's path; in the query it is the app's own value.
    private static bool IsPageNumber(string name) => name.Equals("page", StringComparison.OrdinalIgnoreCase);

    private static bool IsAtOrBeneath(string key, string name) =>
        key.StartsWith(name, StringComparison.OrdinalIgnoreCase) && (key.Length == name.Length || key[name.Length] is '.' or '[');
}
