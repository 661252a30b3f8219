using System.Security.Cryptography;
using System.Text;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Hosting;

/// <summary>Decides whether a request's form may be stored, stores it, and turns what the database refuses into errors.</summary>
internal sealed class RequestSaver
{
    private readonly PageRequest _request;
    private bool _isRepeat;
    private bool _hasSaved;

    public RequestSaver(PageRequest request)
    {
        _request = request;
        Guard = new(request.Store, () => _isRepeat || !IsValid(), () => request.Prebind.Logger.FormHeldBack(request.Setup.Path), RequireMapped);
        SaveWatcher.Enlist(request.Http, Guard);
        request.Http.Response.RegisterForDispose(Guard);
    }

    public SaveGuard Guard { get; }

    /// <summary>A handler may overrule a validation rule by removing its error, but not a refused seal or a conflict.</summary>
    public void RepeatBlockingErrors()
    {
        _request.Post.ReportRefusal();
        foreach (var target in _request.Targets)
        {
            if (target.Patch is { HasConflicts: true } patch)
            {
                target.Errors!.Report(patch, conflictsOnly: true);
            }
        }
    }

    public async Task<bool> TrySaveAsync(Saver saver)
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Save");
        var bound = _request.Targets.FindAll(target => target.IsSubmitted || (target.Patch is not null && !target.Journal!.IsNew));
        var receipt = ReceiptFor(saver, bound);
        if (receipt is not null && (_isRepeat = await receipt.WasSavedAsync(_request.Store.Cancellation)))
        {
            return true;
        }

        foreach (var target in bound.Where(target => target.AwaitsMapping && IsValid()))
        {
            await target.MapAsync();
        }

        if (!IsValid())
        {
            return false;
        }

        var failures = await saver.SaveAsync(Guard, [.. bound.Select(target => target.Journal!)], receipt);
        _hasSaved |= failures.Count == 0;
        if (failures.Count == 0 || (receipt is not null && (_isRepeat = await receipt.WasSavedAsync(_request.Store.Cancellation))))
        {
            return true;
        }

        Report(failures, bound);
        return false;
    }

    private bool IsValid()
    {
        RepeatBlockingErrors();
        return _request.Context.ModelState.IsValid && !_request.Outcome.IsRefused;
    }

    private void RequireMapped()
    {
        if (_request.Targets.Find(target => target.AwaitsMapping) is { } waiting)
        {
            throw new InvalidOperationException(
                $"`{waiting.Plan.Name}` had errors when it was bound, so its changes have not reached the entity. "
                + "After removing errors from ModelState, save with `TrySaveAsync`.");
        }
    }

    /// <summary>Only a post that creates something can be stored twice. Its contents count too: Back and other text is another post.</summary>
    private Receipt? ReceiptFor(Saver saver, List<Target> bound)
    {
        var post = _request.Post;
        var unsaved = bound.FindAll(target => !target.Journal!.IsSaved);
        if (post is not { Seal: { } seal, Refusal: null } || _hasSaved || !saver.KeepsReceipts
            || !(seal.Draft.Length > 0 || unsaved.Exists(target => target.Journal!.IsNew || target.Patch is { AddsRows: true })))
        {
            return null;
        }

        object?[] parts = [seal.Id, _request.Handler.Name,
            .. post.Form.Where(field => !field.Key.StartsWith("__", StringComparison.Ordinal))
            .OrderBy(field => field.Key, StringComparer.Ordinal).SelectMany(field => field.Value.Prepend(field.Key)),
            .. post.Form.Files.Select(file => $"{file.Name} {file.FileName} {file.Length}")];
        var created = unsaved.Find(target => target.Journal!.IsNew && _request.Store.IsEntity(target.Journal.Root.GetType()))?.Journal!.Root;
        return saver.NewReceipt(Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(KeyText.Join(parts)))),
            created, _request.Prebind.Time.GetUtcNow(), _request.Prebind.Options.SealLifetime);
    }

    private void Report(List<SaveFailure> failures, List<Target> bound)
    {
        var messages = _request.Prebind.Messages;
        var unplaced = failures.FindAll(failure => !bound.Exists(target => TryPlace(failure, target)));

        // A unique index may span a field and a column that is not on the form. The field's error says enough.
        foreach (var failure in unplaced.Where(failure => failure.Kind != SaveFailureKind.Duplicate || unplaced.Count == failures.Count))
        {
            _request.AddFormError(messages.Format(failure.Kind switch
            {
                SaveFailureKind.RowDeleted => Messages.RecordDeleted,
                SaveFailureKind.Duplicate => Messages.DuplicateRecord,
                SaveFailureKind.BrokenLink => Messages.BrokenLink,
                SaveFailureKind.NotStorable => Messages.NotStorable,
                _ => Messages.RowChanged,
            }));
        }

        if (failures.Count(failure => failure.Kind <= SaveFailureKind.RowDeleted) is > 0 and var conflicts)
        {
            _request.Prebind.Telemetry.Conflicts(_request.Setup.Path, conflicts);
        }
    }

    private bool TryPlace(SaveFailure failure, Target target)
    {
        var written = failure.Kind is SaveFailureKind.ValueChanged or SaveFailureKind.Duplicate
            ? target.EntityPatch?.Fields.FirstOrDefault(edit => edit.Verdict == Verdict.Written && IsAt(edit, failure))
            : null;
        if ((written?.Source ?? written) is not { IsPosted: true } field)
        {
            return false;
        }

        if (failure.Kind == SaveFailureKind.Duplicate)
        {
            target.Patch!.Fail(field, _request.Prebind.Messages.Format(Messages.Duplicate, field.Plan.Path.Property.DisplayName));
        }
        else if (Digest.Same(field.Old, written!.Old) && Digest.Same(field.New, written.New))
        {
            new ConflictFinder(_request.Binding, target.Subject, target.Patch!).Report(field, failure.Theirs);
        }
        else
        {
            // The form shows the value converted, so the next post, which fills it again, shows theirs.
            target.Patch!.Fail(field, _request.Prebind.Messages.Format(Messages.RowChanged));
        }

        target.Errors!.Report(target.Patch!);
        return true;
    }

    private static bool IsAt(FieldEdit edit, SaveFailure failure)
    {
        var (node, path) = (edit.Owner, edit.Plan.Path.Last.Name);
        for (; node.Result != failure.Entity && node.Via is not null; node = node.Parent!)
        {
            path = $"{node.Via.Name}.{path}";
        }

        return node.Result == failure.Entity && path == failure.Path;
    }
}
