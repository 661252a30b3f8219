using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Changes;

/// <summary>The step "apply": writes a merged patch onto the objects, innermost first, and notes each write in the journal.</summary>
internal sealed class Applier(Patch patch, Journal journal, Writability writability, EntityStore store, Messages messages, PageLog log)
{
    private readonly List<FieldEdit> _foreignKeys = [];

    /// <summary>The writes that an object cannot take in place, for the one that replaces it.</summary>
    private Dictionary<ObjectEdit, List<(Member Member, object? Value)>>? _deferred;

    /// <summary>Returns the edits that wrote a foreign key, which are still to be checked.</summary>
    public List<FieldEdit> Apply()
    {
        journal.Reserve(patch.Requested.Count);
        Apply(patch.Root, default);
        return _foreignKeys;
    }

    /// <summary>A new object must have its required parts, whose own rules then say what is missing.</summary>
    private static bool IsRequired(ObjectEdit node) =>
        node is { Parent.IsNew: true, Via: Property { Metadata.IsRequired: true, Shape.Kind: ShapeKind.Object } via }
        && via.Stored?.Link is null && node.OwnFields().Any();

    /// <summary>Removing an entry wins over editing it.</summary>
    private static bool EditsRemovedEntry(FieldEdit edit) =>
        edit.Plan.Path.Last is Item && edit.New != Item.Absent && edit.OthersOfItsPath().Any(other => other.New == Item.Absent);

    private static StoragePlace Enter(ObjectEdit node, Member member, StoragePlace place) =>
        node is { Original: { } owner, Type: { } type } ? place.Enter(owner, type, member) : place;

    private void Apply(ObjectEdit node, StoragePlace place)
    {
        if (node.Original is null && !node.HasEntry && !IsRequired(node))
        {
            Discard(node);
            return;
        }

        for (var i = 0; i < node.Children.Count; i++)
        {
            ApplyChild(node, node.Children[i], place);
        }

        for (var i = 0; i < node.Collections.Count; i++)
        {
            ApplyCollection(node, node.Collections[i], place);
        }

        foreach (var edit in node.Fields)
        {
            if (edit.IsWrite && !EditsRemovedEntry(edit))
            {
                Write(node, edit.Plan.Writer, edit.New, place, edit);
                if (edit.Plan.Join is not null)
                {
                    NoteJoins(edit, Enter(node, edit.Plan.Writer, place));
                }
            }
        }

        var deferred = _deferred?.GetValueOrDefault(node);
        if (deferred is not null || node.Original is null)
        {
            Rebuild(node, deferred ?? []);
        }
    }

    private void ApplyChild(ObjectEdit node, ObjectEdit child, StoragePlace place)
    {
        var inner = Enter(node, child.Via!, place);
        Apply(child, inner);
        node.IsChanged |= child.IsChanged;
        if (child.Result != child.Original)
        {
            var writer = child.Via!.Writer;
            NoteReplaced(child.Original, child.Result, inner);
            Write(node, writer, writer is Elements ? CollectionType.Items(child.Result) : child.Result, place);
        }
    }

    private void ApplyCollection(ObjectEdit node, CollectionEdit collection, StoragePlace place)
    {
        var property = collection.Property;
        var inner = Enter(node, property, place);
        if (!ApplyRows(collection, inner))
        {
            return;
        }

        // A record takes a new collection through its constructor, unless it has one that can be filled.
        var items = Arrange(collection, inner);
        var type = property.Shape.Collection;
        var canBeFilled = node.Original is not null
            && (writability.IsInPlace(node, property) || type.CanFill(property.Peek(node.Original)));
        if (node.Type!.IsConstructorParameter(property) && !canBeFilled)
        {
            Write(node, property, type.Create(items), place);
        }
        else
        {
            Write(node, property.Elements, items, place);
        }
    }

    /// <summary>Applies each row, and tells whether the collection must hold other objects than it does.</summary>
    private bool ApplyRows(CollectionEdit collection, StoragePlace place)
    {
        var isRearranged = false;
        foreach (var row in collection.Rows)
        {
            // All that was entered into this row was refused, so it is blank.
            if (row is { IsAdded: true, IsRemoved: false, HasEntry: false })
            {
                row.IsRemoved = true;
                Discard(row);
            }

            if (!row.IsRemoved)
            {
                Apply(row, place);
            }

            if (place.Entity is null)
            {
                NoteLoose(row);
            }

            isRearranged |= row.IsAdded || row.IsRemoved || row.Result != row.Original;
            collection.Owner.IsChanged |= row.IsChanged;
        }

        return isRearranged;
    }

    private List<object?> Arrange(CollectionEdit collection, StoragePlace place)
    {
        var edited = collection.Rows.Where(row => !row.IsAdded).DistinctBy(row => row.Index).ToDictionary(row => row.Index);
        var items = new List<object?>(collection.Items.Length + collection.Insertions.Count);
        for (var index = 0; index <= collection.Items.Length; index++)
        {
            if (collection.Insertions.TryGetValue(index, out var added))
            {
                foreach (var row in added)
                {
                    Place(row, items, place);
                }
            }

            if (edited.TryGetValue(index, out var own))
            {
                Place(own, items, place);
            }
            else if (index < collection.Items.Length)
            {
                items.Add(collection.Items[index]);
                collection.Shown.Add(collection.Items[index]);
            }
        }

        return items;
    }

    private void Place(RowEdit row, List<object?> items, StoragePlace place)
    {
        NoteReplaced(row.IsAdded ? null : row.Original, row.IsRemoved ? null : row.Result, place);
        if (row.IsAdded || !row.IsRemoved)
        {
            row.Index = items.Count;
        }

        if (row.Result is null)
        {
            return;
        }

        if (!row.IsRemoved)
        {
            items.Add(row.Result);
        }

        // A row that the user marked is shown again, with its mark. One that was left blank is not.
        if (!row.IsRemoved || row.Posted is { IsRemoved: true })
        {
            row.Collection!.Shown.Add(row.Result);
        }
    }

    /// <summary>Nothing was entered, so the object stays null, and what its controls posted untouched means nothing.</summary>
    private void Discard(ObjectEdit node)
    {
        foreach (var edit in node.All().SelectMany(inner => inner.Fields).Where(edit => edit.Conflict is null))
        {
            edit.IsWrite = false;
            patch.Excuse(edit);
        }
    }

    private void Write(ObjectEdit node, Member member, object? value, StoragePlace outer, FieldEdit? edit = null)
    {
        node.IsChanged = true;
        if (edit is { New: not null, Plan.ForeignKey: not null })
        {
            _foreignKeys.Add(edit);
        }

        if (!writability.IsInPlace(node, member))
        {
            _deferred ??= [];
            _deferred.TryAdd(node, []);
            _deferred[node].Add((member, value));
            return;
        }

        try
        {
            var place = Enter(node, member, outer);
            if (place.Member is { Stored.IsColumn: true } column && (column != member || member is Elements))
            {
                store.KeepOriginal(place.Entity!, column.Name);
            }

            var before = edit is not null && member is Property ? edit.Old : member.Save(node.Original!);
            journal.Write(node.Original!, member, before, value, place);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            Refuse(edit is null ? node.OwnFields() : [edit], exception);
        }
    }

    private void Rebuild(ObjectEdit node, List<(Member Member, object? Value)> values)
    {
        try
        {
            node.Result = node switch
            {
                { Type: null } => Entries.Rebuild(node.Via!.Shape, node.Original, values),
                { Original: null } when store.CreateProxy(node.Type) is { } proxy => TypeModel.SetAll(proxy, values),
                { Original: null } => node.Type.Create(values),
                _ => node.Type.Rebuild(node.Original, values),
            };
            node.IsChanged = true;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            Refuse(node.OwnFields(), exception);
        }
    }

    /// <summary>A setter or constructor that throws is refusing the user's value, as MVC takes it too.</summary>
    private void Refuse(IEnumerable<FieldEdit> edits, Exception exception)
    {
        var writes = edits.Where(edit => edit.IsWrite).ToList();
        log.Logger.SetterThrew(log.Page, Log.Names(writes.Select(edit => edit.Plan.Path.Text)), exception.GetType().Name);
        if (writes.Count == 0)
        {
            patch.Errors.Add(messages.Format(Messages.NotStorable));
        }

        foreach (var edit in writes)
        {
            edit.IsWrite = false;
            patch.Fail(edit, edit.AsEntered.Plan.Path.Property.InvalidValueMessage);
        }
    }

    private void NoteLoose(RowEdit row)
    {
        var isEntity = row.Plan is { Mirror: null, Type.Stored.IsEntity: true, Collection.Shape.Stored: null };
        var hasNews = row.IsRemoved ? !row.IsNew : row.IsChanged || row.IsAdded;
        if (isEntity && hasNews && row.Result is not null && !journal.IsDraft)
        {
            journal.LooseRows.Add(row);

            // A hook may have put a blank row in the list.
            if (row is { IsNew: true, IsAdded: false })
            {
                journal.Created.Add(row.Result);
            }
        }
    }

    private void NoteJoins(FieldEdit edit, StoragePlace place)
    {
        var before = CollectionType.Items(edit.Old);
        var after = CollectionType.Items(edit.New);
        journal.Created.AddRange(after.Except(before, IdentityComparer.Instance).OfType<object>());
        journal.Removed.AddRange(before.Except(after, IdentityComparer.Instance).OfType<object>().Select(row => (row, place)));
    }

    private void NoteReplaced(object? old, object? replacement, StoragePlace place)
    {
        if (old is not null && old != replacement)
        {
            journal.Removed.Add((old, place));
        }

        if (replacement is not null && old != replacement)
        {
            journal.Created.Add(replacement);
        }
    }
}
