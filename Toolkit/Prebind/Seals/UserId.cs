using System.Buffers.Text;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>What tells one user from another in seals and drafts. Both kinds of id are stored, so neither ever changes.</summary>
internal static class UserId
{
    private static readonly string[] UniqueClaims = ["sub", ClaimTypes.NameIdentifier, ClaimTypes.Upn];

    /// <summary>
    /// As antiforgery decides it: by the first unique claim with its issuer, else by all claims. Empty for an anonymous user.
    /// </summary>
    public static string Of(ClaimsPrincipal user)
    {
        if (!user.Identities.Any(identity => identity.IsAuthenticated))
        {
            return "";
        }

        var identities = user.Identities.Where(identity => identity.IsAuthenticated).ToList();
        var unique = identities
            .SelectMany(identity => UniqueClaims.Select(type => identity.Claims.FirstOrDefault(claim => claim.Type == type)))
            .FirstOrDefault(claim => !string.IsNullOrEmpty(claim?.Value));
        Claim[] claims = unique is not null
            ? [unique]
            : [.. identities.SelectMany(identity => identity.Claims).OrderBy(claim => claim.Type, StringComparer.Ordinal)];
        string?[] parts = claims.Length == 0
            ? [identities[0].Name]
            : [.. claims.SelectMany(claim => new[] { claim.Type, claim.Value, claim.Issuer })];
        return Base64Url.EncodeToString(SHA256.HashData(Encoding.UTF8.GetBytes(KeyText.Join(parts))).AsSpan(0, 16));
    }

    /// <summary>The id in seals and drafts of version 1, which two users may share.</summary>
    public static string OfVersion1(ClaimsPrincipal user)
    {
        if (user.Identities.FirstOrDefault(identity => identity.IsAuthenticated) is not { } identity)
        {
            return "";
        }

        var id = UniqueClaims.Select(identity.FindFirst).FirstOrDefault(claim => claim is not null);
        return id?.Value ?? identity.Name
            ?? string.Join('\n', identity.Claims.Select(claim => claim.ToString()).Order(StringComparer.Ordinal));
    }
}
