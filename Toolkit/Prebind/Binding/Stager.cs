using System.Globalization;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>
/// Works out what a post would write: resolves paths, applies the rules, converts, and compares with what is stored. It changes no object.
/// </summary>
internal sealed class Stager
{
    private readonly BindContext _context;
    private readonly Subject _subject;
    private readonly Permissions _permissions;
    private readonly FieldConverter _converter;
    private readonly ConflictFinder _conflicts;
    private readonly RowStager _rows;
    private readonly Patch _patch;
    private readonly List<FieldEdit> _links = [];

    public Stager(BindContext context, Subject subject, Permissions permissions, Patch patch, CultureInfo? culture, bool isExpired)
    {
        (_context, _subject, _permissions, _patch) = (context, subject, permissions, patch);
        _converter = new(context, culture);
        _conflicts = new(context, subject, patch) { ReportsFields = !isExpired };
        _rows = new(context, subject, permissions, patch);
    }

    public async ValueTask StageAsync()
    {
        // Level by level, so that a navigation is loaded for all rows at once.
        var loader = new NavigationLoader(_context.Store);
        for (List<ScopeEdit> level = [_patch.Root], next = []; level.Count > 0; (level, next) = (next, []))
        {
            foreach (var scope in level)
            {
                WantNavigations(scope, loader);
            }

            await loader.LoadAsync();
            foreach (var scope in level)
            {
                scope.Fields.EnsureCapacity(scope.Posted!.Fields.Length);
                for (var i = 0; i < scope.Posted.Fields.Length; i++)
                {
                    await StageFieldAsync(scope, i);
                }

                _conflicts.CheckRow(scope);
                foreach (var rows in scope.Posted.Collections)
                {
                    if (PlanOf(scope, rows.Sealed.Name) is { Shape.Kind: ShapeKind.Rows, Path.Last: Property } plan)
                    {
                        await _rows.StageAsync(scope, plan, rows, next);
                    }
                }
            }
        }

        if (_links.Count > 0)
        {
            await new LinkResolver(_context, _patch).ResolveAsync(_links);
        }
    }

    private void WantNavigations(ScopeEdit scope, NavigationLoader loader)
    {
        if (!scope.Type!.CanNavigate)
        {
            return;
        }

        foreach (var field in scope.Posted!.Fields)
        {
            if (!field.Control.IsLocked && PlanOf(scope, field.Control) is { Refusal: null } plan)
            {
                loader.Want(scope.Original, plan.Path);
            }
        }

        foreach (var rows in scope.Posted.Collections)
        {
            if (PlanOf(scope, rows.Sealed.Name) is { TraversalRefusal: null } plan)
            {
                loader.Want(scope.Original, plan.Path);
            }
        }
    }

    private FieldPlan? PlanOf(ScopeEdit scope, Control control)
    {
        if (control.Resolution is FieldPlan known && known.Scope == scope.Plan)
        {
            return known;
        }

        var plan = PlanOf(scope, control.Name);
        control.Resolution = plan is { Path.IsShared: true } ? plan : null;
        return plan;
    }

    private FieldPlan? PlanOf(ScopeEdit scope, string name) =>
        (scope.Collection is null ? _subject.Names.StartOf(name, scope.Type!) : 0) is >= 0 and var start
        && scope.Type!.Paths.Resolve(name.AsSpan(start), scope.Original) is { } path ? scope.Plan.Field(path) : null;

    private ValueTask StageFieldAsync(ScopeEdit scope, int index)
    {
        var control = scope.Posted!.Fields[index].Control;
        var needsNoControl = scope.Posted.Values[index] is { Payload: PostedJson } or { State: FieldState.Uncovered };

        // The model may have changed since the form was rendered, in an upgrade.
        var plan = control.IsLocked ? null : PlanOf(scope, control);
        if (plan is null || plan.Path.IsTemplate || (!needsNoControl && !FormLayout.IsField(plan.Path, control.Kind)))
        {
            Ignore(scope, index, control.IsLocked ? IgnoreReason.NotEditable : IgnoreReason.NotOnForm);
            return default;
        }

        if (plan.Refusal is { } refusal)
        {
            Ignore(scope, index, refusal);
            return default;
        }

        return plan.Policies.Length == 0 ? StageAllowedAsync(scope, index, plan) : StageGuardedAsync(scope, index, plan);
    }

    private async ValueTask StageGuardedAsync(ScopeEdit scope, int index, FieldPlan plan)
    {
        if (await _permissions.MeetsPoliciesAsync(plan))
        {
            await StageAllowedAsync(scope, index, plan);
        }
        else
        {
            Ignore(scope, index, IgnoreReason.Policy);
        }
    }

    private ValueTask StageAllowedAsync(ScopeEdit scope, int index, FieldPlan plan)
    {
        var owner = scope.OwnerOf(plan.Path, _context.Store);
        if (_permissions.RefusalOf(plan, owner) is { } refusal)
        {
            Ignore(scope, index, refusal);
            return default;
        }

        var edit = new FieldEdit(plan, owner, owner.Original is null ? null : plan.Writer.Get(owner.Original), scope.Posted, index);
        owner.Fields.Add(edit);
        var isIntended = edit.Posted.State == FieldState.Changed
            || (edit.Posted.State == FieldState.AsShown && (edit.Field.Flags & FieldFlags.Always) != 0);
        edit.IsRequested = isIntended || (edit.Posted.State == FieldState.AsShown && owner.IsNew);
        if (!edit.IsRequested || scope.IsRemoved)
        {
            return default;
        }

        if (isIntended && !owner.HasEntry && (edit.Field.Control.Flags & ControlFlags.Position) == 0 && !PostReader.IsBlank(edit.Posted))
        {
            owner.NoteEntry();
        }

        if (!_converter.TryConvert(edit, out var value))
        {
            return StageSlowlyAsync(edit);
        }

        Stage(edit, value);
        return default;
    }

    private async ValueTask StageSlowlyAsync(FieldEdit edit)
    {
        // Of several controls that one binder reads, the first that asks for a write carries the value.
        if (edit.Plan.Shape.HasOwnBinder && HasEarlierPart(edit))
        {
            return;
        }

        var converted = await ConvertAsync(edit);
        if (converted.Error is not null)
        {
            edit.Verdict = Verdict.Invalid;
            _patch.Fail(edit, Shorten(converted.Error));
        }
        else if (converted.Value is LinkChange link)
        {
            edit.New = link;
            _links.Add(edit);
            _conflicts.CheckLink(edit, link);
        }
        else if (converted.Value != PostedJson.Refused)
        {
            Stage(edit, converted.Value);
        }
        else
        {
            edit.Verdict = Verdict.Ignored;
            _patch.Ignored.Add(new(edit.Field.Control.Name, IgnoreReason.Excluded));
        }
    }

    private async ValueTask<Converted> ConvertAsync(FieldEdit edit)
    {
        if (edit.Posted.Payload is PostedJson json)
        {
            return json.Convert(edit, await _permissions.MayDropAsync(edit.Plan));
        }

        if (edit.Plan.Path.RemovesItem && !edit.Plan.Scope.Rules.IsSealed && !await _permissions.MayDropAsync(edit.Plan))
        {
            return new(PostedJson.Refused);
        }

        return await _converter.ConvertAsync(edit);
    }

    // A message quotes the text that did not convert, and a page may show the message several times.
    private static string Shorten(string message) => message.Length <= 1000 ? message : $"{message[..200]}…{message[^200..]}";

    private static bool HasEarlierPart(FieldEdit edit) =>
        edit.Owner.Fields.Exists(other => other != edit && other.IsRequested && other.Plan.Path.Text == edit.Plan.Path.Text);

    private void Stage(FieldEdit edit, object? value)
    {
        edit.New = value is DateTime or DateTimeOffset ? DateParts.ForColumn(value, edit.Old, edit.Plan.Shape.Stored) : value;
        var exists = edit.Owner.Original is not null && (edit.Plan.Path.Last is not Item item || item.Exists(edit.Owner.Original));
        var isSame = edit.New == Item.Absent ? !exists
            : edit.Plan.Path.Last is Item && !exists ? PostReader.IsBlank(edit.Posted)
            : exists && edit.Plan.Shape.Kind != ShapeKind.File && Digest.Same(edit.Old, edit.New);
        if (!isSame && exists && (edit.Field.Flags & FieldFlags.FromTemplate) != 0)
        {
            // A template offers new entries. This key is taken, by another editor or by an entry that the view left out.
            _conflicts.Report(edit, edit.Old);
        }
        else if (!isSame && _conflicts.CheckField(edit))
        {
            edit.Verdict = Verdict.Written;
            _patch.Size++;
        }
        else if (isSame && edit.Text.Count > 1 && IsAmbiguous(edit))
        {
            _patch.Fail(edit, _context.Messages.Format(Messages.Ambiguous, edit.Plan.Path.Property.DisplayName));
        }
    }

    // Of several texts for one value the first counts, as in MVC. A change to another of them would be lost without a word.
    private static bool IsAmbiguous(FieldEdit edit) => edit.Posted.State == FieldState.Changed && edit.Field.Control.Kind < ControlKind.File
        && edit.Plan.Shape is { Kind: ShapeKind.Value, HasOwnBinder: false }
        && !edit.Owner.Scope.Posted!.Sealed.IsUnsealed && edit.Text.Distinct().Count() > 1;

    private void Ignore(ScopeEdit scope, int index, IgnoreReason reason)
    {
        if (scope.Posted!.Values[index].State == FieldState.Changed)
        {
            _patch.Ignored.Add(new(scope.PostedPrefix + scope.Posted.Fields[index].Control.Name, reason));
        }
    }
}
