using System.Buffers;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Changes;

/// <summary>Looks up the entities that a post names by key, through the app's query filters, with one query per type.</summary>
internal sealed class LinkResolver(EntityStore store, Messages messages)
{
    /// <summary>Turns the keys of link fields into the entities that their members will hold.</summary>
    public async ValueTask ResolveAsync(Patch patch, List<FieldEdit> edits)
    {
        foreach (var alike in edits.GroupBy(edit => edit.Plan.LinkedType!))
        {
            var type = alike.Key;
            var keys = alike.SelectMany(edit => ((LinkChange)edit.New!).Added).Select(key => new[] { key }).ToList();
            var found = await store.FindAllAsync(type.Type, type.Stored!.Key, keys, beside: patch.Root.Original);
            foreach (var edit in alike)
            {
                Resolve(patch, edit, type.Key[0], found);
            }
        }
    }

    /// <summary>After the writes: checks the foreign keys whose values did not come from choices that the form offered.</summary>
    public async ValueTask CheckForeignKeysAsync(Patch patch, List<FieldEdit> edits)
    {
        var links = edits.Where(edit => edit.Error is null && !WasOffered(edit.AsEntered)).Select(edit => (Edit: edit, Key: KeyOf(edit)));
        foreach (var alike in links.GroupBy(link => (link.Edit.Plan.ForeignKey!.Principal, Names: string.Join(',', link.Key.Keys))))
        {
            var keys = alike.Select(link => link.Key.Values.ToArray()).ToList();
            var found = await store.FindAllAsync(alike.Key.Principal, alike.Key.Names.Split(','), keys);
            foreach (var (edit, _) in alike.Where(link => !found.ContainsKey(KeyText.Join([.. link.Key.Values]))))
            {
                Fail(patch, edit);
            }
        }
    }

    private static bool WasOffered(FieldEdit edit) => edit is { IsPosted: true, Control: { Choices: not null, IsOpen: false } };

    /// <summary>
    /// The principal's key as the row now names it. A part that the app fills in later, as the tenant, is left to its filters.
    /// </summary>
    private Dictionary<string, object?> KeyOf(FieldEdit edit)
    {
        var link = edit.Plan.ForeignKey!;
        var written = (edit.Plan.Entity ?? edit.Plan).Path.Last.Name;
        var key = new Dictionary<string, object?>();
        foreach (var (own, principal) in link.Properties.Zip(link.PrincipalKey))
        {
            if (own == written)
            {
                key[principal] = edit.New;
            }
            else if (edit.Plan.Entity is null && store.ValueOf(edit.Owner.Result!, own) is { } part && !KeyText.IsUnset(part))
            {
                key[principal] = part;
            }
        }

        return key;
    }

    private void Resolve(Patch patch, FieldEdit edit, Property key, Dictionary<string, object> found)
    {
        var change = (LinkChange)edit.New!;
        var added = change.Added.Select(KeyText.Of).Distinct().ToList();
        if (!added.TrueForAll(found.ContainsKey))
        {
            edit.New = null;
            edit.IsWrite = false;
            Fail(patch, edit);
            return;
        }

        if (edit.Plan.Shape.Kind == ShapeKind.Object)
        {
            edit.New = added.Count == 0 ? null : found[added[0]];
            edit.IsWrite = edit.New != edit.Old;
            return;
        }

        var old = CollectionType.Items(edit.Old);
        var removed = (change.Removed?.Select(KeyText.Of) ?? old.Select(TextOfKey).Except(added)).ToHashSet();
        var staying = old.Where(item => !removed.Contains(TextOfKey(item))).ToList();
        object?[] items = [.. staying, .. added.Except(staying.Select(TextOfKey)).Select(text => RowFor(edit.Plan, found[text]))];
        edit.New = items;
        edit.IsWrite = !items.SequenceEqual(old, IdentityComparer.Instance);

        string TextOfKey(object? entity) =>
            KeyText.Of(edit.Plan.Join is { } join ? store.ValueOf(entity!, join.Properties[0]) : key.Get(entity!));
    }

    /// <summary>What the collection holds for a link to this entity: the entity, or a new join entity that leads to it.</summary>
    private object RowFor(FieldPlan collection, object entity)
    {
        if (collection.Join is not { } join)
        {
            return entity;
        }

        var type = collection.Shape.Element.Model;
        var row = store.CreateProxy(type) ?? type.Create();
        store.SetParent(row, join, entity);
        return row;
    }

    private void Fail(Patch patch, FieldEdit edit) => patch.Fail(edit, messages.Format(Messages.NotFound, edit.AsEntered.Plan.DisplayName));
}
