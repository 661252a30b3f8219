using Microsoft.AspNetCore.Http;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Rendering;

/// <summary>
/// Asks <see cref="Permissions"/> about each control that a view offers, so that the user is not invited to make a lost edit.
/// </summary>
internal sealed class FormAudit(BoundObject bound, HttpContext http, PageLog log)
{
    private readonly Permissions _permissions = new(http, bound.Loaded, bound.Writability);
    private readonly List<(string Name, IgnoreReason Reason)> _found = [];

    public async ValueTask RunAsync(ShownRow root)
    {
        var edit = new RowEdit(bound.Target.PlanOf(root.Type), posted: null, root.Instance, bound.Loaded.IsNew);
        await CheckAsync(root, edit, outer: null, locks: bound.Target.IsStrict);
        if (_found.Count == 0)
        {
            return;
        }

        foreach (var alike in _found.GroupBy(found => found.Reason, found => found.Name))
        {
            log.Logger.NeverWritten(log.Page, alike.Key.ToString(), Log.Names(alike));
        }
    }

    /// <param name="shown">The row.</param>
    /// <param name="row">The same, as the rules see it.</param>
    /// <param name="outer">Why nothing in it is written.</param>
    /// <param name="locks">Whether what is never written becomes read-only.</param>
    private async ValueTask CheckAsync(ShownRow shown, RowEdit row, IgnoreReason? outer, bool locks)
    {
        var unsaved = bound.UnsavedOf(shown.Instance);
        for (var i = 0; i < shown.Fields.Count; i++)
        {
            var field = shown.Fields[i];
            var plan = row.Plan.Field(field.Path);

            // A policy now sees the unsaved values. What it has let the user change stays open.
            var isOffered = field.Field is { IsEditable: true, IsIgnored: false } && unsaved?.Fields.ContainsKey(field.Name) != true;
            var refusal = isOffered ? outer ?? OneWay(plan) ?? await _permissions.ToWriteAsync(plan, row) : null;

            // In either mode, since a post would take such values for links and delete the wrong rows.
            var isMisread = isOffered && plan.Join is not null && !TicksFarSide(field, plan, shown.Instance);
            refusal = isMisread ? IgnoreReason.Protected : refusal;
            var isForbidden = Note(field.Field, refusal) && (locks || isMisread);
            shown.Fields[i] = field with { Plan = plan, Refusal = refusal, IsForbidden = isForbidden };
        }

        if (shown.Remove is { IsEditable: true } remove && !row.IsNew)
        {
            shown.RemovalRefusal = outer ?? Permissions.ToRemoveRow(row.Collection!.Plan);
            shown.IsRemovalForbidden = Note(remove, shown.RemovalRefusal) && locks;
        }

        foreach (var collection in shown.Collections)
        {
            await CheckAsync(collection, row, outer, locks);
        }
    }

    private async ValueTask CheckAsync(ShownCollection shown, RowEdit parent, IgnoreReason? outer, bool locks)
    {
        var loaded = bound.Loaded;
        var plan = parent.Plan.Field(shown.Path);
        var refusal = outer ?? OneWay(plan) ?? await _permissions.ToEnterAsync(plan, parent);
        var collection = new CollectionEdit(plan, parent.OwnerOf(plan.Path, loaded.Store), posted: null);
        foreach (var row in shown.Rows)
        {
            var isNew = row.Instance is null || !(loaded.Snapshot.Contains(row.Instance) || loaded.Store.IsStored(row.Instance))
                || (parent.IsNew && !loaded.Store.IsStored(loaded.EntityOf(row.Instance)))
                || (row.Type.Key.Length > 0 && loaded.KeyOf(row.Instance) is null);
            var edit = new RowEdit(plan.PlanOfRows(row.Type), posted: null, row.Instance, isNew, collection);

            // A read-only new row would be added blank, and dropped without a word. An editable one is refused aloud.
            var toAdd = row.Instance is null ? Permissions.ToAddRow(plan) : null;
            await CheckAsync(row, edit, refusal ?? toAdd, locks && (refusal is not null || toAdd is null));
        }
    }

    private static IgnoreReason? OneWay(FieldPlan plan) =>
        plan.Row.Mirror?.MapsOneWay(plan.Path.Steps[0]) == true ? IgnoreReason.Excluded : null;

    /// <summary>Whether the ticked values are keys of the far side of the join entities, and not, say, their own.</summary>
    private bool TicksFarSide(ShownField shown, FieldPlan plan, object? owner)
    {
        var keys = CollectionType.Items(plan.Path.Read(owner)).Select(row => bound.Loaded.Store.ValueOf(row!, plan.Join!.Properties[0]));
        var texts = keys.OfType<object>().SelectMany(key => new[] { KeyText.Of(key), KeyText.Of(ClrTypes.InnerValueOf(key)) });
        return shown.Field.Kind.IsTickable && !shown.Field.Shown().Except(texts, StringComparer.OrdinalIgnoreCase).Any();
    }

    private bool Note(FormField field, IgnoreReason? refusal)
    {
        if (refusal is not null)
        {
            _found.Add((field.Name, refusal.Value));
        }

        return refusal is not null;
    }
}
