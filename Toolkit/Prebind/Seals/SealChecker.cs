using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;

namespace Prebind.Seals;

/// <summary>Decides whether a seal holds for a request, and for the object that the request has loaded.</summary>
internal sealed class SealChecker(SealProtector protector, CreatedRows createdRows, TimeProvider time, IOptions<PrebindOptions> options)
{
    /// <summary>The seal if it can be read, and the refusal if it has expired or is not for this site, page, handler and user.</summary>
    public (Seal? Seal, Refusal? Refusal) Open(StringValues text, HttpContext http, string page, Func<string[], bool> submitsTo)
    {
        if (string.IsNullOrEmpty(text))
        {
            return (null, Refusal.Missing);
        }

        if (protector.Open(text[0]!) is not { } seal)
        {
            return (null, Refusal.Altered);
        }

        var isOfOtherSite = seal.Url is not null && seal.Url.Site != UrlValues.SiteOf(http.Request);
        if (isOfOtherSite || seal.Page != page || !submitsTo(seal.Handlers))
        {
            return (seal, Refusal.OtherHandler);
        }

        if (seal.User != (seal.Version == 1 ? UserId.OfVersion1(http.User) : UserId.Of(http.User)))
        {
            return (seal, Refusal.OtherUser);
        }

        var hasExpired = time.GetUtcNow() - seal.Issued > options.Value.SealLifetime;
        return (seal, hasExpired ? Refusal.Expired : null);
    }

    /// <summary>Whether the form was rendered for this row, and from this URL's values.</summary>
    /// <param name="seal">The opened seal.</param>
    /// <param name="url">The URL of the post.</param>
    /// <param name="target">The target's name.</param>
    /// <param name="key">The key of its loaded object.</param>
    /// <param name="servesCreatedRow">Whether a form for a new object also serves the row that it has created since.</param>
    public async ValueTask<bool> ServesAsync(Seal seal, UrlValues url, string target, string? key, bool servesCreatedRow)
    {
        string? createdKey = null;
        if (seal.Find(target) is { Root.HasNoFields: false } own && own.Root.Key != key)
        {
            if (own.Root.Key is not null || !servesCreatedRow)
            {
                return false;
            }

            // A seal of version 1 may have saved its row before anything remembered that.
            if (seal.Url is not null && !await createdRows.WasCreatedAsync(seal, url, target, key!))
            {
                return false;
            }

            createdKey = key;
        }

        return seal.Url is null || seal.Url.Accepts(url, seal.Targets, createdKey);
    }
}
