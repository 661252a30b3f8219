using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using Microsoft.AspNetCore.WebUtilities;
using Prebind.Seals;
using Prebind.State;

namespace Prebind.Pages;

/// <summary>
/// Tells whether a URL leads to the page that is being rendered. ASP.NET Core has no public way to route a URL but a request.
/// </summary>
internal sealed class PageRoutes(EndpointDataSource source, ParameterPolicyFactory policies)
{
    private readonly ConditionalWeakTable<IReadOnlyList<Endpoint>, Route[]> _routes = [];

    /// <summary>The values in a URL that leads to the request's page; null for one that leads elsewhere.</summary>
    public UrlValues? Resolve(HttpContext http, string verb, string url)
    {
        if (LocalUrl.Resolve(http.Request, url) is not { } target)
        {
            return null;
        }

        var path = PathString.FromUriComponent(target);
        var values = IsOwnPath(http, path) ? http.Request.RouteValues : Match(http, verb, path);
        return values is null ? null : new(values, new QueryCollection(QueryHelpers.ParseQuery(target.Query)));
    }

    // Middleware may have rewritten the path that the browser asked for.
    private static bool IsOwnPath(HttpContext http, PathString path) =>
        path.Equals(http.Request.PathBase + http.Request.Path, StringComparison.Ordinal)
        || (AskedUrl.Of(http) is { } asked && path.Equals(asked.Path, StringComparison.Ordinal));

    private static string? PageOf(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<PageActionDescriptor>()?.RelativePath;

    private RouteValueDictionary? Match(HttpContext http, string verb, PathString fullPath)
    {
        var path = fullPath.StartsWithSegments(http.Request.PathBase, out var rest) ? rest : fullPath;
        var page = PageOf(http.GetEndpoint());
        var routes = _routes.GetValue(source.Endpoints, Rank);

        // An app has few routes to one page and many in all, so only those that outrank a match are tried as well.
        for (var i = 0; i < routes.Length; i++)
        {
            if (routes[i].Page is { } own && own == page && routes[i].Match(http, verb, path) is { } values)
            {
                return routes.Take(i).Any(rival => rival.Match(http, verb, path) is not null) ? null : values;
            }
        }

        return null;
    }

    private Route[] Rank(IReadOnlyList<Endpoint> endpoints) => [.. endpoints.OfType<RouteEndpoint>()
        .Where(endpoint => endpoint.Metadata.GetMetadata<ISuppressMatchingMetadata>() is not { SuppressMatching: true })
        .OrderBy(endpoint => (endpoint.Order, endpoint.RoutePattern.InboundPrecedence))
        .Select(endpoint => new Route(endpoint, policies))];

    private sealed class Route(RouteEndpoint endpoint, ParameterPolicyFactory policies)
    {
        public string? Page { get; } = PageOf(endpoint);

        private TemplateMatcher Matcher => field ??= new(new RouteTemplate(endpoint.RoutePattern), new(endpoint.RoutePattern.Defaults));

        private (string Name, IRouteConstraint Constraint)[] Constraints => field ??= [..
            from pair in endpoint.RoutePattern.ParameterPolicies
            from reference in pair.Value
            let policy = policies.Create(endpoint.RoutePattern.GetParameter(pair.Key), reference)
            where policy is IRouteConstraint
            select (pair.Key, (IRouteConstraint)policy)];

        public RouteValueDictionary? Match(HttpContext http, string verb, PathString path)
        {
            var values = new RouteValueDictionary();
            var verbs = endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? [];
            var matches = (verbs.Count == 0 || verbs.Contains(verb, StringComparer.OrdinalIgnoreCase))
                && Matcher.TryMatch(path.HasValue ? path : "/", values)
                && Constraints.All(own => own.Constraint.Match(http, route: null, own.Name, values, RouteDirection.IncomingRequest));
            return matches ? values : null;
        }
    }
}
