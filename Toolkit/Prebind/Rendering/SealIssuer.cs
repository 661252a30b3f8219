using Microsoft.AspNetCore.Http;
using Prebind.Changes;
using Prebind.Seals;
using Prebind.State;

namespace Prebind.Rendering;

/// <summary>Makes the seals of one request's forms.</summary>
internal sealed class SealIssuer(
    HttpContext http, string page, SealedUrls urls, KeptValues? kept, SealProtector protector, TimeProvider time)
{
    /// <summary>Whether even a form with no bound object needs one, since it names the draft.</summary>
    public bool SealsEveryForm => kept is not null;

    public string Issue(UrlValues own, FormActions actions, List<BoundObject> objects, SealedTarget[] targets)
    {
        var shown = objects.FindAll(bound => targets.Any(target => bound.Target.IsNamed(target.Name)));
        return protector.Protect(new Seal
        {
            Id = Guid.NewGuid(),
            Issued = time.GetUtcNow(),
            Page = page,
            User = UserId.Of(http.User),
            Handlers = [.. actions.Handlers],
            Url = urls.For(UrlValues.SiteOf(http.Request), own, actions.Urls, shown),
            Draft = kept?.Tab ?? "",
            Kept = kept?.StoredNames ?? [],
            Targets = targets,
        });
    }
}
