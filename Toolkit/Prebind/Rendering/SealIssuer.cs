using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OutputCaching;
using Prebind.Changes;
using Prebind.Seals;
using Prebind.State;

namespace Prebind.Rendering;

/// <summary>Makes the seals of one request's forms.</summary>
internal sealed class SealIssuer(
    HttpContext http, string page, SealedUrls urls, KeptValues? kept, SealProtector protector, TimeProvider time)
{
    public required SealCultures Cultures { get; init; }

    public required TimeZoneInfo? Zone { get; init; }

    /// <summary>Whether even a form with no bound object needs one, since it names the draft.</summary>
    public bool SealsEveryForm => kept is not null;

    /// <summary>Returns the markup of the seal's hidden input.</summary>
    public string Issue(UrlValues own, FormActions actions, List<BoundObject> objects, SealedTarget[] targets)
    {
        var shown = objects.FindAll(bound => targets.Any(target => bound.Target.IsNamed(target.Name)));
        var text = protector.Protect(new Seal
        {
            Id = Guid.NewGuid(),
            Issued = time.GetUtcNow(),
            IsShared = http.Features.Get<IOutputCacheFeature>() is { Context: { EnableOutputCaching: true, AllowCacheStorage: true } }
                || http.Response.Headers.CacheControl.ToString().Contains("public", StringComparison.OrdinalIgnoreCase),
            Page = page,
            User = UserId.Of(http.User),
            Handlers = [.. actions.Handlers],
            Url = urls.For(UrlValues.SiteOf(http.Request), own, actions.Urls.ConvertAll(action => action.Url), shown),
            Draft = kept?.Tab ?? "",
            Kept = kept?.StoredNames ?? [],
            Culture = Cultures.NameOf(CultureInfo.CurrentCulture),
            Zone = Zone,
            Targets = targets,
        });
        return InputFor(text);
    }

    /// <param name="text">A seal that opens, and so is Base64url.</param>
    public static string InputFor(string text) =>
        $"<input name=\"{Seal.FieldName}\" type=\"hidden\" autocomplete=\"off\" value=\"{text}\" />";
}
