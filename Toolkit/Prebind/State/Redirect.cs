using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Prebind.State;

/// <summary>Where a reply that has not been sent yet leads, by a redirect or by htmx's header.</summary>
internal sealed record Redirect(string Header, string Location)
{
    public bool IsLocal => RedirectHttpResult.IsLocalUrl(Location) || !Location.Contains("//", StringComparison.Ordinal);

    public static Redirect? Of(HttpResponse response)
    {
        var header = response.Headers.ContainsKey("HX-Redirect") ? "HX-Redirect" : "Location";
        return !response.HasStarted && response.Headers[header] is [{ } location] ? new Redirect(header, location) : null;
    }
}
