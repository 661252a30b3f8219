using System.Globalization;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Values;

namespace Prebind.Changes;

/// <summary>
/// The step "permit": finds the member behind each posted field, and asks <see cref="Permissions"/>. What it refuses is listed as
/// ignored; the rest become edits. It converts nothing and changes no object.
/// </summary>
internal sealed class PatchBuilder(BoundObject bound, Permissions permissions, RowPairing pairing, CultureInfo culture)
{
    private readonly EntityStore _store = bound.Loaded.Store;

    public async ValueTask<Patch> BuildAsync(Post post)
    {
        var loaded = bound.Loaded;
        var root = new RowEdit(bound.Target.PlanOf(loaded.Type), post.Root, loaded.Value, loaded.IsNew);
        var patch = new Patch(root, post.Unknown) { Json = post.Json };

        // Level by level, so that a navigation is loaded for all rows at once.
        List<RowEdit> level = [root];
        while (level.Count > 0)
        {
            await LoadNavigationsAsync(level);
            patch.Requested.EnsureCapacity(patch.Requested.Count + CountRequested(level));
            var next = new List<RowEdit>();
            foreach (var row in level)
            {
                row.Fields.EnsureCapacity(row.Posted!.Fields.Length);
                for (var i = 0; i < row.Posted.Fields.Length; i++)
                {
                    await AddFieldAsync(patch, row, i);
                }

                foreach (var collection in row.Posted.Collections)
                {
                    if (PlanOf(row, collection.Sealed.Name) is { Shape.Kind: ShapeKind.Rows, Path.Last: Property } plan)
                    {
                        next.AddRange(await pairing.PairAsync(patch, row, plan, collection));
                    }
                }
            }

            level = next;
        }

        return patch;
    }

    private static int CountRequested(List<RowEdit> rows)
    {
        var count = 0;
        foreach (var row in rows)
        {
            foreach (ref readonly var value in row.Posted!.Values)
            {
                count += value.Intent.AsksForWrite(row.IsNew) ? 1 : 0;
            }
        }

        return count;
    }

    /// <summary>The model may have changed since the form was rendered, in an upgrade.</summary>
    private static bool Fits(FieldPlan plan, Control control, in PostedValue value) => !plan.Path.IsTemplate
        && (value is { Payload: PostedJson } or { Intent: Intent.Uncovered } || plan.Path.TakesValueFrom(control.Kind == ControlKind.File));

    /// <summary>Of several controls that one binder reads, the first that asks for a write carries the value.</summary>
    private static bool IsLaterPart(FieldEdit edit) =>
        edit.Plan.Shape.HasOwnBinder && edit.OthersOfItsPath().Any(other => other.IsRequested);

    private static void Ignore(Patch patch, RowEdit row, int index, FieldPlan? plan, IgnoreReason reason)
    {
        ref readonly var value = ref row.Posted!.Values[index];
        if (value.Intent == Intent.Changed)
        {
            var control = row.Posted.Fields[index].Control;
            var edit = RepeatsKey(row, plan, value) ? null : LostEdit.Of(plan?.Path.Property, control, value);
            patch.Ignored.Add(new IgnoredField(row.PostedPrefix + control.Name, reason, edit));
        }
    }

    /// <summary>A client without a form sends keys to say which row it means, and an unset one for a new row.</summary>
    private static bool RepeatsKey(RowEdit row, FieldPlan? plan, in PostedValue value)
    {
        if (plan is not { IsSealed: false, IsKey: true, Path.Steps.Length: 1 })
        {
            return false;
        }

        var text = (value.Payload as PostedJson)?.Text ?? value.Text.ToString();
        return row.IsNew
            ? !text.AsSpan().ContainsAnyExcept('0', '-')
            : text.Equals(KeyText.Of(plan.Path.Read(row.Original)), StringComparison.OrdinalIgnoreCase);
    }

    private ValueTask<bool> LoadNavigationsAsync(List<RowEdit> rows)
    {
        if (!rows.Exists(row => row.Type!.CanNavigate))
        {
            return ValueTask.FromResult(false);
        }

        var loader = new NavigationLoader(_store);
        foreach (var row in rows)
        {
            if (row.Type!.CanNavigate)
            {
                WantNavigations(row, loader);
            }
        }

        return loader.LoadAsync();
    }

    private void WantNavigations(RowEdit row, NavigationLoader loader)
    {
        foreach (var field in row.Posted!.Fields)
        {
            if (!field.Control.IsLocked && PlanOf(row, field.Control) is { Standing.Never: null } plan)
            {
                loader.Want(row.Original, plan.Path);
            }
        }

        foreach (var collection in row.Posted.Collections)
        {
            if (PlanOf(row, collection.Sealed.Name) is { Standing.NeverBeneath: null } plan)
            {
                loader.Want(row.Original, plan.Path);
            }
        }
    }

    private FieldPlan? PlanOf(RowEdit row, Control control)
    {
        if (control.Resolution is FieldPlan known && known.Row == row.Plan)
        {
            return known;
        }

        var plan = PlanOf(row, control.Name);
        if (plan is { IsSealed: true } && (control.Kind.ChoosesOne || control.IsOpen) && plan.Path.OrItsLink != plan.Path)
        {
            plan = row.Plan.Field(plan.Path.OrItsLink);
        }

        control.Resolution = plan is { Path.IsShared: true } ? plan : null;
        return plan;
    }

    private FieldPlan? PlanOf(RowEdit row, string name)
    {
        var start = row.Collection is null ? bound.Names.StartOf(name, row.Type!) : 0;
        var path = start < 0 ? null : row.Type!.Paths.Resolve(name.AsSpan(start), row.Original);
        return path is null ? null : row.Plan.Field(path);
    }

    private ValueTask AddFieldAsync(Patch patch, RowEdit row, int index)
    {
        ref readonly var field = ref row.Posted!.Fields[index];
        ref var value = ref row.Posted.Values[index];
        var control = field.Control;
        var plan = control.IsLocked && value.Intent != Intent.Changed ? null : PlanOf(row, control);

        // Where the text shown spells the loaded value of an editable field, merging finds that out without converting twice.
        var mayBeRespelled = value.Intent == Intent.Changed && (control.IsLocked || field.ShownValue != Digest.None);
        if (mayBeRespelled && plan is { Shape.Kind: ShapeKind.Value })
        {
            Intents.JudgeSpelling(field, ref value, plan.Converter, culture);
        }

        if (control.IsLocked || plan is null || !Fits(plan, control, value))
        {
            Ignore(patch, row, index, plan, control.IsLocked ? IgnoreReason.NotEditable : IgnoreReason.NotOnForm);
            return ValueTask.CompletedTask;
        }

        // A large form has thousands of fields, and only a policy needs to be waited for.
        var answer = permissions.ToWriteAsync(plan, row);
        if (!plan.IsSealed || !answer.IsCompletedSuccessfully)
        {
            return AddWhenAnsweredAsync(patch, row, index, plan, answer);
        }

        Add(patch, row, index, plan, answer.Result);
        return ValueTask.CompletedTask;
    }

    private async ValueTask AddWhenAnsweredAsync(Patch patch, RowEdit row, int index, FieldPlan plan, ValueTask<IgnoreReason?> answer)
    {
        var refusal = await answer;
        var json = row.Posted!.Values[index].Payload as PostedJson;
        if (refusal is null && (json?.Drops(plan.Path) ?? plan.Path.RemovesItem))
        {
            refusal = await permissions.ToDropAsync(plan);
        }

        var edit = Add(patch, row, index, plan, refusal);
        if (edit is not null && json?.Replaces(plan.Path) == true && await permissions.ToDropAsync(plan) is not null)
        {
            patch.Fail(edit, plan.Path.Property.InvalidValueMessage);
        }
    }

    private FieldEdit? Add(Patch patch, RowEdit row, int index, FieldPlan plan, IgnoreReason? refusal)
    {
        if (refusal is not null)
        {
            Ignore(patch, row, index, plan, refusal.Value);
            return null;
        }

        var owner = row.OwnerOf(plan.Path, _store);
        var edit = new FieldEdit(plan, owner, row.Posted, index);
        owner.Fields.Add(edit);
        if (!edit.IsRequested || row.IsRemoved)
        {
            return edit;
        }

        if (!owner.HasEntry && Intents.IsEntry(edit.Control, edit.Posted))
        {
            owner.NoteEntry();
        }

        if (!IsLaterPart(edit))
        {
            patch.Requested.Add(edit);
        }

        return edit;
    }
}
