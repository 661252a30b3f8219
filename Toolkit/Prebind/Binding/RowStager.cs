using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Binding;

/// <summary>Pairs the posted rows of one collection with the loaded ones, and works out which are added and removed.</summary>
internal sealed class RowStager(BindContext context, Subject subject, Permissions permissions, Patch patch)
{
    private ScopePlan? _plan;

    /// <summary>Adds to <paramref name="next"/> the rows whose fields are to be staged.</summary>
    public async ValueTask StageAsync(ScopeEdit scope, FieldPlan plan, PostedRows posted, List<ScopeEdit> next)
    {
        var owner = scope.OwnerOf(plan.Path, context.Store);
        var refusal = permissions.RefusalOfRows(plan, owner) ?? (await permissions.MeetsPoliciesAsync(plan) ? null : IgnoreReason.Policy);
        if (refusal is not null)
        {
            posted.Rows.ForEach(row => Ignore(row, $"{scope.PostedPrefix}{posted.Sealed.Name}[{row.Label}].", refusal.Value));
            return;
        }

        var adds = posted.Rows.Exists(row => row.Sealed.Key is null && row.HasEntry);
        var dropsUnoffered = !plan.Scope.Rules.IsSealed && plan.AllowsRemoval && posted.Rows.Exists(row => row is { IsRemoved: true, Sealed.Key: not null });
        if (dropsUnoffered && !await permissions.MayDropRowsAsync(plan, adds))
        {
            // Ignoring the removal alone would leave the old rows beside the ones that are meant to replace them.
            patch.Errors.Add(context.Messages.Format(Messages.RowsProtected, plan.Path.Property.DisplayName));
            return;
        }

        var rows = owner.Add(new RowsEdit(plan, owner, posted));
        var checksUntouched = plan.RowPlan(plan.Shape.Element.Model).WholeRules.ApplyTo(context.Handler);
        var matcher = new RowMatcher(subject, rows.Items, posted.Sealed);
        var holdsEntities = plan.Shape.Element.Model.Stored is { IsEntity: true };
        var pending = new List<ScopeEdit>();
        foreach (var row in adds ? InPostedOrder(posted.Rows) : posted.Rows)
        {
            if (row.Sealed.Key is not { } key)
            {
                pending.AddRange(row.HasEntry && Add(rows, row) is { } added ? [added] : []);
                continue;
            }

            // A hook may load rows that are not stored yet, such as the first line of a new order.
            var isNew = (scope.IsNew || holdsEntities) && Subject.IsContentKey(key, out _, out _);
            var isStaged = row.IsTouched || row.IsForged || isNew || checksUntouched;
            if (!isStaged && !adds)
            {
                continue;
            }

            var index = matcher.IndexOf(row.Sealed);
            if (index >= 0)
            {
                rows.Insert(index, pending);
                if (isStaged)
                {
                    rows.Rows.Add(Edit(rows, row, index, isNew));
                }
            }
            else if (row.IsTouched && !row.IsRemoved)
            {
                patch.Errors.Add(context.Messages.Format(Messages.RowDeleted, rows.Property.DisplayName, string.Join(", ", EnteredIn(row))));
            }
        }

        rows.Insert(rows.Items.Length, pending);
        next.AddRange(rows.Rows);
    }

    /// <summary>The rows as they stood on the page. One that posted nothing stays behind the row that it followed.</summary>
    private static List<PostedScope> InPostedOrder(List<PostedScope> rows)
    {
        var order = 0;
        return [.. rows.Select(row => (Row: row, Order: order = row.Order > 0 ? row.Order : order))
            .ToList().OrderBy(pair => pair.Order).Select(pair => pair.Row)];
    }

    private static IEnumerable<string> EnteredIn(PostedScope row) => row.Pairs
        .Where(pair => pair.Value.State == FieldState.Changed && pair.Field.Control is { IsLocked: false, Kind: not ControlKind.Password })
        .Select(pair => $"{pair.Field.Control.Name} \"{pair.Value.Text}\"")
        .Concat(row.Collections.SelectMany(rows => rows.Rows).SelectMany(EnteredIn));

    private ScopeEdit? Add(RowsEdit rows, PostedScope row)
    {
        var type = rows.Plan.Shape.Element.Model;
        if (!type.CanCreate || (row.Sealed.IsUnsealed && (!rows.Plan.AllowsRemoval || rows.Plan.IsManyToMany)))
        {
            Ignore(row, $"{rows.Owner.Scope.PostedPrefix}{rows.Posted!.Sealed.Name}[{row.Label}].", IgnoreReason.Excluded);
            return null;
        }

        var plan = rows.Plan.RowPlan(type);
        var blank = plan.Mirror?.CreateBlank(context.Action.HttpContext.RequestServices) ?? type.TryCreateBlank();
        var added = new ScopeEdit(plan, row, blank, isNew: true, rows) { IsAdded = true, IsRemoved = row.IsRemoved || rows.Owner.Scope.IsRemoved };
        if (row.Sealed.IsUnsealed && !added.IsRemoved)
        {
            added.NoteEntry();
        }

        return added;
    }

    private ScopeEdit Edit(RowsEdit rows, PostedScope row, int index, bool isNew)
    {
        var item = rows.Items[index]!;
        _plan = _plan?.Rows == rows.Plan && _plan.Type.Type == item.GetType() ? _plan : rows.Plan.RowPlan(context.Store.Types.Of(item));
        var edit = new ScopeEdit(_plan, row, item, isNew && !context.Store.IsStored(subject.SourceOf(item)), rows) { Index = index };
        if (row.IsRemoved && !rows.Plan.AllowsRemoval)
        {
            patch.Ignored.Add(new(edit.PostedPrefix + MemberPath.RemoveMarker, IgnoreReason.Excluded));
            return edit;
        }

        edit.IsRemoved = row.IsRemoved || rows.Owner.Scope.IsRemoved
            || (edit.IsNew && !row.IsTouched && _plan.Type.TryCreateBlank() is { } blank && subject.ContentOf(blank) == subject.ContentOf(item));
        return edit;
    }

    private void Ignore(PostedScope row, string prefix, IgnoreReason reason)
    {
        patch.Ignored.AddRange(row.Pairs.Where(pair => pair.Value.State == FieldState.Changed).Select(pair => pair.Field.Control.Name)
            .Concat(row.IsRemoved ? [MemberPath.RemoveMarker] : []).Select(name => new IgnoredField(prefix + name, reason)));
        foreach (var rows in row.Collections)
        {
            rows.Rows.ForEach(inner => Ignore(inner, $"{prefix}{rows.Sealed.Name}[{inner.Label}].", reason));
        }
    }
}
