using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Prebind.Changes;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Seals;

namespace Prebind.Entities.Saving;

/// <summary>Decides which posts get a receipt, and what makes two of them the same post.</summary>
internal sealed class Receipts(DbContext db, EntityStore store, string handler, TimeProvider time, PrebindOptions options)
{
    /// <summary>
    /// Only a post that creates something can be stored twice. Null for any other, where the app keeps no receipts, and for a page
    /// that is cached for many visitors, two of whom may give the same answer.
    /// </summary>
    public Receipt? For(IncomingForm form, List<BoundObject> unsaved)
    {
        if (form is not { Seal: { IsShared: false } seal, IsRefused: false } || !ReceiptTable.IsMapped(db))
        {
            return null;
        }

        if (seal.Draft.Length == 0 && !unsaved.Exists(bound => bound.Journal.IsNew || bound.Patch is { AddsRows: true }))
        {
            return null;
        }

        var created = unsaved.Select(bound => bound.Journal)
            .FirstOrDefault(journal => journal.IsNew && store.IsEntity(journal.Root.GetType()));
        return new Receipt(db, IdOf(seal, form.Values), created?.Root, time.GetUtcNow(), options.SealLifetime, store.Cancellation);
    }

    /// <summary>The values count too: Back and other text is another post. Stored receipts hold this id, so it never changes.</summary>
    private string IdOf(Seal seal, IFormCollection form)
    {
        var fields = form.Where(field => !field.Key.StartsWith("__", StringComparison.Ordinal))
            .OrderBy(field => field.Key, StringComparer.Ordinal)
            .SelectMany(field => field.Value.Prepend(field.Key));
        var files = form.Files.Select(file => $"{file.Name} {file.FileName} {file.Length}");
        return KeyText.Hash([seal.Id, handler, .. fields, .. files]);
    }
}
