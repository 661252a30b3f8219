using Microsoft.AspNetCore.Http;
using Prebind.Changes;
using Prebind.Posts;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>
/// Refuses to show again a post that would make its page huge, as a few bytes add a whole row.
/// This is judged before the view runs, since the view's own buffers would already exhaust the memory.
/// </summary>
internal static class RedisplayLimit
{
    // More than their markup takes, since Razor holds an object for each tag until the page is sent.
    private const int SizeOfControl = 500;
    private const int SizeOfChoice = 100;

    public static void Check(HttpRequest request, IFormCollection post, IEnumerable<Patch> patches, PrebindOptions options)
    {
        var added = patches.SelectMany(patch => patch.Rows).Where(row => row.IsAdded);
        TextLimit.Check(request, post, options, otherMarkup: added.Sum(row => SizeOf(row.Posted!.Sealed)));
    }

    private static long SizeOf(SealedRow template) =>
        template.Fields.Sum(field => SizeOfControl + ((long)SizeOfChoice * (field.Control.Choices?.Count ?? 0)))
        + template.Collections.Sum(collection => collection.Template is null ? 0 : SizeOf(collection.Template));
}
