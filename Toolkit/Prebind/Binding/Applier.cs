using System.Collections;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>Writes a staged patch onto the objects, innermost first, and notes each write in the journal.</summary>
internal sealed class Applier(BindContext context, Permissions permissions, Patch patch, Journal journal)
{
    /// <summary>The foreign keys that were written, which are still to be checked.</summary>
    public List<FieldEdit> ForeignKeys { get; } = [];

    public void Apply()
    {
        journal.Reserve(patch.Size);
        Apply(patch.Root, default);
    }

    private void Apply(ObjectEdit node, StoragePlace place)
    {
        if (node.Original is null && !node.HasEntry && !IsRequired(node))
        {
            Discard(node);
            return;
        }

        // Writes that the object cannot take in place, for the one that replaces it.
        List<(Member Member, object? Value)>? rebuilt = node.Original is null ? [] : null;
        for (var i = 0; i < node.Children.Count; i++)
        {
            ApplyChild(node, node.Children[i], place, ref rebuilt);
        }

        for (var i = 0; i < node.Rows.Count; i++)
        {
            ApplyCollection(node, node.Rows[i], place, ref rebuilt);
        }

        foreach (var edit in node.Fields)
        {
            // Removing an entry wins over editing it.
            if (edit.Verdict == Verdict.Written && !(edit.New != Item.Absent && edit.Plan.Path.Last is Item && IsRemoved(edit)))
            {
                Write(node, edit.Plan.Writer, edit.New, place, edit, ref rebuilt);
            }
        }

        if (rebuilt is not null)
        {
            Rebuild(node, rebuilt);
        }
    }

    private void ApplyChild(ObjectEdit node, ObjectEdit child, StoragePlace place, ref List<(Member, object?)>? rebuilt)
    {
        var inner = Enter(node, child.Via!, place);
        Apply(child, inner);
        node.IsChanged |= child.IsChanged;
        if (child.Result != child.Original)
        {
            var writer = (child.Via as Property)?.Writer ?? child.Via!;
            NoteReplaced(child.Original, child.Result, inner);
            Write(node, writer, writer is Elements ? CollectionType.Items(child.Result) : child.Result, place, null, ref rebuilt);
        }
    }

    private void ApplyCollection(ObjectEdit node, RowsEdit rows, StoragePlace place, ref List<(Member, object?)>? rebuilt)
    {
        var property = rows.Property;
        if (ApplyRows(rows, Enter(node, property, place)) is not { } items)
        {
            return;
        }

        // A record takes a new collection through its constructor, unless it has one that can be filled.
        var collection = property.Shape.Collection;
        if (node.Type!.IsConstructorParameter(property)
            && (node.Original is null || !(permissions.IsInPlace(node, property) || collection.CanFill(property.Peek(node.Original)))))
        {
            Write(node, property, collection.Create(items), place, null, ref rebuilt);
        }
        else
        {
            Write(node, property.Elements, items, place, null, ref rebuilt);
        }
    }

    private static bool IsRemoved(FieldEdit edit) =>
        edit.Owner.Fields.Exists(removal => removal.New == Item.Absent && removal.Plan.Path.Text == edit.Plan.Path.Text);

    /// <summary>A new object must have its required parts, whose own rules then say what is missing.</summary>
    private static bool IsRequired(ObjectEdit node) =>
        node is { Parent.IsNew: true, Via: Property { Metadata.IsRequired: true, Shape.Kind: ShapeKind.Object } via }
        && via.Stored?.Link is null && node.OwnFields().Any();

    /// <summary>Nothing was entered, so the object stays null, and what its controls posted untouched means nothing.</summary>
    private void Discard(ObjectEdit node)
    {
        foreach (var edit in node.All().SelectMany(inner => inner.Fields).Where(edit => edit.Conflict is null))
        {
            edit.Verdict = Verdict.Untouched;
            patch.Faulty.Remove(edit);
        }
    }

    private static StoragePlace Enter(ObjectEdit node, Member member, StoragePlace place) =>
        node is { Original: { } owner, Type: { } type } ? place.Enter(owner, type, member) : place;

    private void Write(ObjectEdit node, Member member, object? value, StoragePlace place, FieldEdit? edit, ref List<(Member, object?)>? rebuilt)
    {
        node.IsChanged = true;
        if (edit is { New: not null, Plan.ForeignKey: not null })
        {
            ForeignKeys.Add(edit);
        }

        if (!permissions.IsInPlace(node, member))
        {
            (rebuilt ??= []).Add((member, value));
            return;
        }

        try
        {
            var held = Enter(node, member, place);
            if (held.Member is { Stored.IsColumn: true } column && (column != member || member is Elements))
            {
                context.Store.KeepOriginal(held.Entity!, column.Name);
            }

            journal.Write(node.Original!, member, edit is not null && member is Property ? edit.Old : member.Save(node.Original!), value, held);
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
            node.Result = node.Type is null ? RebuildEntries(node, values)
                : node.Original is null ? node.Type.Create(values)
                : node.Type.Rebuild(node.Original, values);
            node.IsChanged = true;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            Refuse(node.OwnFields(), exception);
        }
    }

    private static object RebuildEntries(ObjectEdit node, List<(Member Member, object? Value)> values)
    {
        var shape = node.Via!.Shape;
        if (shape.Kind == ShapeKind.ValueList)
        {
            var items = CollectionType.Items(node.Original).ToList();
            var count = items.Count;
            foreach (var (index, value) in values.Select(pair => ((int)((Item)pair.Member).Key, pair.Value)))
            {
                items.AddRange(index < count ? [] : [null]);
                items[index < count ? index : ^1] = value;
            }

            return shape.Collection.Create([.. items.Where(item => item != Item.Absent)]);
        }

        var entries = (IDictionary)Activator.CreateInstance(shape.DictionaryClass)!;
        foreach (DictionaryEntry entry in node.Original as IDictionary ?? new Hashtable())
        {
            entries[entry.Key] = entry.Value;
        }

        values.ForEach(pair => pair.Member.Set(entries, pair.Value));
        return entries;
    }

    /// <summary>A setter or constructor that throws is refusing the user's value, as MVC takes it too.</summary>
    private void Refuse(IEnumerable<FieldEdit> edits, Exception exception)
    {
        var written = edits.Where(edit => edit.Verdict == Verdict.Written).ToList();
        context.Logger.SetterThrew(context.Page, Log.Names(written.Select(edit => edit.Plan.Path.Text)), exception.GetType().Name);
        if (written.Count == 0)
        {
            patch.Errors.Add(context.Messages.Format(Messages.NotStorable));
        }

        foreach (var edit in written)
        {
            var named = (edit.Source ?? edit).Plan.Path.Property;
            edit.Verdict = Verdict.Invalid;
            patch.Fail(edit, named.Metadata.ModelBindingMessageProvider.UnknownValueIsInvalidAccessor(named.DisplayName));
        }
    }

    /// <summary>Applies each row, and returns the collection's new contents where they differ.</summary>
    private List<object?>? ApplyRows(RowsEdit rows, StoragePlace place)
    {
        var isRearranged = false;
        foreach (var row in rows.Rows)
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

            isRearranged |= row.IsAdded || row.IsRemoved || row.Result != row.Original;
            rows.Owner.IsChanged |= row.IsChanged;
        }

        if (!isRearranged)
        {
            return null;
        }

        var edited = rows.Rows.Where(row => !row.IsAdded).DistinctBy(row => row.Index).ToDictionary(row => row.Index);
        var items = new List<object?>(rows.Items.Length + rows.Insertions.Count);
        for (var index = 0; index <= rows.Items.Length; index++)
        {
            foreach (var row in rows.Insertions.GetValueOrDefault(index, []).Concat(edited.TryGetValue(index, out var own) ? [own] : []))
            {
                Place(row, rows, items, place);
            }

            if (index < rows.Items.Length && !edited.ContainsKey(index))
            {
                items.Add(rows.Items[index]);
                rows.Shown.Add(rows.Items[index]);
            }
        }

        return items;
    }

    private void Place(ScopeEdit row, RowsEdit rows, List<object?> items, StoragePlace place)
    {
        NoteReplaced(row.IsAdded ? null : row.Original, row.IsRemoved ? null : row.Result, place);
        row.Index = row.IsRemoved && !row.IsAdded ? row.Index : items.Count;
        if (row.Result is not null && (!row.IsRemoved || row.Posted is { IsRemoved: true }))
        {
            rows.Shown.Add(row.Result);
            items.AddRange(row.IsRemoved ? [] : [row.Result]);
        }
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
