using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>Where a seal may be posted.</summary>
/// <param name="Site">The host, without its port, and the path base.</param>
/// <param name="Names">The route values, and the query values that loading read.</param>
/// <param name="Accepted">Those values in the URL of the page, and in each other URL of it that the form submits to.</param>
internal sealed record SealedUrl(string Site, string[] Names, string[][] Accepted)
{
    /// <param name="site">The host and path base.</param>
    /// <param name="urls">The page's URL, then the others that the form submits to.</param>
    /// <param name="read">The names that loading asked for.</param>
    public static SealedUrl Of(string site, List<UrlValues> urls, List<string> read)
    {
        var found = new List<string>();
        urls.ForEach(url => AddNew(found, url.RouteNames));
        AddNew(found, read);
        var names = found.ToArray();

        // A route value that nothing asked for may be dropped. It may not be changed, since middleware may take it for the tenant.
        var onlyRead = Array.ConvertAll(names, name => read.Contains(name, StringComparer.OrdinalIgnoreCase) ? urls[0].ValueOf(name) : "");
        var accepted = urls.ConvertAll(url => Array.ConvertAll(names, url.ValueOf));
        accepted.Add(onlyRead);
        var seen = new HashSet<string>();
        return new(site, names, [.. accepted.FindAll(values => seen.Add(KeyText.Join(values)))]);
    }

    /// <param name="url">The URL of the post.</param>
    /// <param name="targets">The form's own rows. A URL that had no key may have gained one of theirs, as after a first save.</param>
    /// <param name="createdKey">The key of the row that the form has created, if it has.</param>
    public bool Accepts(UrlValues url, SealedTarget[] targets, string? createdKey)
    {
        var keys = new OwnKeys(targets, createdKey);
        foreach (var name in url.RouteNames)
        {
            if (!Names.Contains(name, StringComparer.OrdinalIgnoreCase) && !keys.Contains(url.ValueOf(name)))
            {
                return false;
            }
        }

        foreach (var values in Accepted)
        {
            if (Matches(values, url, keys))
            {
                return true;
            }
        }

        return false;
    }

    private static void AddNew(List<string> names, List<string> more)
    {
        foreach (var name in more)
        {
            if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                names.Add(name);
            }
        }
    }

    private bool Matches(string[] values, UrlValues url, OwnKeys keys)
    {
        for (var i = 0; i < Names.Length; i++)
        {
            var posted = url.ValueOf(Names[i]);
            if (posted != values[i] && !(values[i].Length == 0 && keys.Contains(posted)))
            {
                return false;
            }
        }

        return true;
    }

    private readonly struct OwnKeys(SealedTarget[] targets, string? created)
    {
        public bool Contains(string key) => key == created || Array.Exists(targets, target => target.Root.Key == key);
    }
}
