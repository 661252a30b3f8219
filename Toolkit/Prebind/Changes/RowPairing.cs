using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;

namespace Prebind.Changes;

/// <summary>Pairs the posted rows of a collection with the loaded ones, and works out which are added and removed.</summary>
internal sealed class RowPairing(LoadedObject loaded, Permissions permissions, string handler, Messages messages, IServiceProvider services)
{
    /// <summary>Tells whether these rows of this type are sure to break no rule.</summary>
    public required Func<TypeModel, object?[], bool> AreSurelyValid { get; init; }

    /// <summary>Adds the collection's edit to the patch, and returns the rows whose fields are to be added next.</summary>
    public async ValueTask<List<RowEdit>> PairAsync(Patch patch, RowEdit parent, FieldPlan plan, PostedCollection posted)
    {
        if (await permissions.ToEnterAsync(plan, parent) is { } refusal)
        {
            posted.Rows.ForEach(row => Ignore(patch, plan, row, RowEdit.PostedPrefixOf(parent, posted, row), refusal));
            return [];
        }

        if (posted.Contradictions is { } contradictions)
        {
            var entered = contradictions.Values.SelectMany(texts => texts);
            patch.Errors.Add(messages.Format(Messages.RowUnknown, plan.DisplayName, string.Join(", ", entered)));
        }

        var adds = posted.Rows.Exists(row => row is { IsAdded: true, HasEntry: true });
        var removes = posted.Rows.Exists(row => row is { IsAdded: false, IsRemoved: true }) && Permissions.ToRemoveRow(plan) is null;
        if (removes && await permissions.ToDropRowsAsync(plan, adds) is not null)
        {
            // Ignoring the removal alone would leave the old rows beside the ones that are meant to replace them.
            patch.Errors.Add(messages.Format(Messages.RowsProtected, plan.DisplayName));
            return [];
        }

        var collection = parent.OwnerOf(plan.Path, loaded.Store).AddCollection(plan, posted);
        Pair(patch, collection, adds);
        return collection.Rows;
    }

    /// <summary>The rows as they stood on the page. One that posted nothing stays behind the row that it followed.</summary>
    private static List<PostedRow> InPostedOrder(List<PostedRow> rows)
    {
        var ordered = new List<(PostedRow Row, int Order)>(rows.Count);
        var order = 0;
        foreach (var row in rows)
        {
            order = row.Order > 0 ? row.Order : order;
            ordered.Add((row, order));
        }

        return [.. ordered.OrderBy(pair => pair.Order).Select(pair => pair.Row)];
    }

    private static string TextsIn(PostedRow row, Func<PostedValue, bool> counts) => string.Join(", ", row.All()
        .SelectMany(inner => inner.Pairs)
        .Where(pair => counts(pair.Value) && pair.Field.Control is { IsLocked: false, Kind: not ControlKind.Password })
        .Select(pair => $"{pair.Field.Control.Name} \"{pair.Value.Text}\""));

    private static IgnoredField IgnoredRemoval(FieldPlan collection, string prefix, IgnoreReason reason) =>
        new(prefix + MemberPath.RemoveMarker, reason, new LostEdit(collection.DisplayName, Text: null));

    private static void Ignore(Patch patch, FieldPlan plan, PostedRow row, string prefix, IgnoreReason reason)
    {
        foreach (var (field, value) in row.Pairs)
        {
            if (value.Intent == Intent.Changed || (row.IsAdded && Intents.IsEntry(field.Control, value)))
            {
                var member = plan.Shape.Element.Model.Paths.FindMember(field.Control.Name);
                patch.Ignored.Add(new IgnoredField(prefix + field.Control.Name, reason, LostEdit.Of(member, field.Control, value)));
            }
        }

        if (row.IsRemoved)
        {
            patch.Ignored.Add(IgnoredRemoval(plan, prefix, reason));
        }

        foreach (var collection in row.Collections)
        {
            collection.Rows.ForEach(inner => Ignore(patch, plan, inner, $"{prefix}{collection.Sealed.Name}[{inner.Label}].", reason));
        }
    }

    private void Pair(Patch patch, CollectionEdit collection, bool adds)
    {
        var posted = collection.Posted!;
        var declared = collection.Plan.PlanOfRows();
        var matcher = new RowMatcher(loaded, collection.Items, posted.Sealed);
        var checksUntouched = declared.WholeRules.ApplyTo(handler) && !posted.Rows.TrueForAll(row => row.IsTouched)
            && !AreSurelyValid(declared.Type, collection.Items);

        // A hook may load rows that are not stored yet, such as the first line of a new order. They have no key of their own.
        var keylessAreNew = collection.Owner.Row.IsNew || declared.Type.Stored is { IsEntity: true };
        var waiting = new List<RowEdit>();
        foreach (var row in adds ? InPostedOrder(posted.Rows) : posted.Rows)
        {
            if (row.IsAdded)
            {
                if (row.HasEntry && Add(patch, collection, row) is { } added)
                {
                    waiting.Add(added);
                }

                continue;
            }

            if (row.Sealed.Saved is { IsRemoved: true })
            {
                ReportRestored(patch, collection, row);
                continue;
            }

            var isNew = keylessAreNew && LoadedObject.ReadContentKey(row.Sealed.Key) is not null;
            var needsEdit = row.IsTouched || row.IsAmiss || isNew || checksUntouched;
            var isLost = row.IsMissing && !isNew && declared.Rules.IsStrict && !collection.Owner.Row.IsRemoved;
            if (!needsEdit && !adds && !isLost)
            {
                continue;
            }

            var index = matcher.IndexOf(row.Sealed);
            if (index < 0)
            {
                ReportDeleted(patch, collection, row);
                continue;
            }

            if (isLost && posted.Contradictions is null)
            {
                patch.Errors.Add(messages.Format(Messages.RowMissing, collection.Plan.DisplayName));
                patch.HasMissingRows = true;
            }

            collection.Insert(index, waiting);
            waiting.Clear();
            if (needsEdit)
            {
                collection.Rows.Add(Edit(patch, collection, declared, row, index, isNew));
            }
        }

        collection.Insert(collection.Items.Length, waiting);
    }

    private void ReportDeleted(Patch patch, CollectionEdit collection, PostedRow row)
    {
        if (row.IsTouched && !row.IsRemoved)
        {
            var entered = TextsIn(row, value => value.Intent == Intent.Changed);
            patch.Errors.Add(messages.Format(Messages.RowDeleted, collection.Plan.DisplayName, entered));
        }
    }

    /// <summary>An earlier post of this page has deleted the row. Its other columns went with it, so it cannot come back.</summary>
    private void ReportRestored(Patch patch, CollectionEdit collection, PostedRow row)
    {
        if (!row.IsRemoved && row.Pairs.Any(pair => pair.Value.Text.Count > 0))
        {
            var held = TextsIn(row, value => value.Text.Count > 0);
            patch.Errors.Add(messages.Format(Messages.RowRemovedEarlier, collection.Plan.DisplayName, held));
        }
    }

    private RowEdit? Add(Patch patch, CollectionEdit collection, PostedRow row)
    {
        var parent = collection.Owner.Row;
        if (Permissions.ToAddRow(collection.Plan) is { } refusal)
        {
            Ignore(patch, collection.Plan, row, RowEdit.PostedPrefixOf(parent, collection.Posted!, row), refusal);
            return null;
        }

        var plan = collection.Plan.PlanOfRows();
        var blank = plan.Mirror?.CreateBlank(services) ?? loaded.Store.CreateProxy(plan.Type) ?? plan.Type.TryCreateBlank();
        var isRemoved = row.IsRemoved || parent.IsRemoved;
        var added = new RowEdit(plan, row, blank, isNew: true, collection) { IsAdded = true, IsRemoved = isRemoved };

        // A form's script adds blank rows for the user to fill. Any other client means the row that it sends.
        if (!collection.Plan.IsSealed && !added.IsRemoved)
        {
            added.NoteEntry();
        }

        return added;
    }

    private RowEdit Edit(Patch patch, CollectionEdit collection, RowPlan declared, PostedRow row, int index, bool isNew)
    {
        var item = collection.Items[index]!;
        var plan = declared.Type.Type == item.GetType() ? declared : collection.Plan.PlanOfRows(loaded.Store.Types.Of(item));
        var edit = new RowEdit(plan, row, item, isNew && !loaded.Store.IsStored(loaded.EntityOf(item)), collection) { Index = index };
        if (row.IsRemoved && Permissions.ToRemoveRow(collection.Plan) is { } refusal)
        {
            patch.Ignored.Add(IgnoredRemoval(collection.Plan, edit.PostedPrefix, refusal));
            return edit;
        }

        var isLeftBlank = edit.IsNew && !row.IsTouched && IsBlank(item, plan.Type);
        edit.IsRemoved = row.IsRemoved || collection.Owner.Row.IsRemoved || isLeftBlank;
        return edit;
    }

    private bool IsBlank(object row, TypeModel type) =>
        type.TryCreateBlank() is { } blank && loaded.ContentOf(blank) == loaded.ContentOf(row);
}
