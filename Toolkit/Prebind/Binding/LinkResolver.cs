using System.Buffers;
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>Looks up the entities that a post names by key, through the app's query filters, with one query per type.</summary>
internal sealed class LinkResolver(BindContext context, Patch patch)
{
    /// <summary>Turns the keys of link fields into the entities that their members will hold.</summary>
    public async ValueTask ResolveAsync(List<FieldEdit> edits)
    {
        if (edits.Count == 0)
        {
            return;
        }

        foreach (var group in edits.GroupBy(edit => edit.Plan.LinkedType!))
        {
            var keys = group.SelectMany(edit => ((LinkChange)edit.New!).Added).Select(key => new[] { key }).ToList();
            var found = keys.Count == 0 ? [] : await context.Store.FindAllAsync(group.Key.Type, group.Key.Stored!.Key, keys, patch.Root.Original);
            foreach (var edit in group)
            {
                Resolve(edit, (LinkChange)edit.New!, group.Key.Key[0], found);
            }
        }
    }

    /// <summary>After the writes: checks the foreign keys whose values did not come from choices that the form offered.</summary>
    public async ValueTask CheckForeignKeysAsync(List<FieldEdit> edits)
    {
        if (edits.Count == 0)
        {
            return;
        }

        var unoffered = edits.Where(
            edit => edit.Error is null && (edit.Source ?? edit) is not { IsPosted: true, Field.Control: { Choices: not null, IsOpen: false } })
            .Select(edit => (Edit: edit, Parts: PartsOf(edit)));
        foreach (var group in unoffered.GroupBy(pair => (pair.Edit.Plan.ForeignKey!.Principal, Names: string.Join(',', pair.Parts.Keys))))
        {
            var found = await context.Store.FindAllAsync(
                group.Key.Principal, group.Key.Names.Split(','), [.. group.Select(pair => pair.Parts.Values.ToArray())]);
            foreach (var (edit, _) in group.Where(pair => !found.ContainsKey(KeyText.Join([.. pair.Parts.Values]))))
            {
                Fail(edit);
            }
        }
    }

    /// <summary>
    /// The principal's key as the row now names it. A part that the app fills in later, such as the tenant, is left to the query filters.
    /// </summary>
    private Dictionary<string, object?> PartsOf(FieldEdit edit)
    {
        var (link, own) = (edit.Plan.ForeignKey!, (edit.Plan.Entity ?? edit.Plan).Path.Last.Name);
        return link.Properties.Zip(link.PrincipalKey)
            .Select(part => (part.First, part.Second,
                Value: part.First == own ? edit.New : edit.Plan.Entity is null ? context.Store.ValueOf(edit.Owner.Result!, part.First) : null))
            .Where(part => part.First == own || !KeyText.IsUnset(part.Value))
            .ToDictionary(part => part.Second, part => part.Value);
    }

    private void Resolve(FieldEdit edit, LinkChange change, Property key, Dictionary<string, object> found)
    {
        var added = change.Added.Select(KeyText.Of).Distinct().ToList();
        if (!added.TrueForAll(found.ContainsKey))
        {
            (edit.Verdict, edit.New) = (Verdict.Invalid, null);
            Fail(edit);
            return;
        }

        if (edit.Plan.Shape.Kind == ShapeKind.Object)
        {
            edit.New = added.Count == 0 ? null : found[added[0]];
            edit.Verdict = edit.New == edit.Old ? Verdict.Untouched : Verdict.Written;
            return;
        }

        var removed = change.Removed?.Select(KeyText.Of).ToHashSet();
        var old = CollectionType.Items(edit.Old);
        var staying = old.Where(item => KeyText.Of(key.Get(item!)) is var text && !(removed?.Contains(text) ?? !added.Contains(text))).ToList();
        object?[] items = [.. staying, .. added.Except(staying.Select(item => KeyText.Of(key.Get(item!)))).Select(text => found[text])];
        edit.New = items;
        edit.Verdict = items.SequenceEqual(old, IdentityComparer.Instance) ? Verdict.Untouched : Verdict.Written;
    }

    private void Fail(FieldEdit edit) =>
        patch.Fail(edit, context.Messages.Format(Messages.NotFound, (edit.Source ?? edit).Plan.Path.Property.DisplayName));
}
