using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Mapping;

/// <summary>Carries a bound form's changes to its entity as a patch of their own, which meets the same rules as a post.</summary>
internal sealed class EntityWriter(BindContext context, Subject subject, Patch form, Journal journal)
{
    private readonly IServiceProvider _services = context.Action.HttpContext.RequestServices;
    private readonly Permissions _permissions = new(context, subject.Entity, canReplaceRoot: false);
    private readonly Patch _patch = new(new(form.Root.Plan.Entity!, null, subject.Entity, subject.IsNew)) { Errors = form.Errors };
    private readonly List<FieldEdit> _links = [];

    /// <summary>Writes to the entity, and returns what it wrote. Errors go to the form's fields.</summary>
    public async ValueTask<Patch> WriteAsync(FormMap map)
    {
        if (map is AppMap app)
        {
            await RunAppMapperAsync(app);
            return _patch;
        }

        using var pause = context.Store.PauseTracking(subject.Entity);
        await TranslateAsync(map, form.Root, _patch.Root);
        var links = new LinkResolver(context, _patch);
        await links.ResolveAsync(_links);
        if (_patch.Faulty.Count == 0)
        {
            var applier = new Applier(context, _permissions, _patch, journal);
            applier.Apply();
            await links.CheckForeignKeysAsync(applier.ForeignKeys);
        }

        foreach (var edit in _patch.Faulty)
        {
            if (edit.Source is { } source)
            {
                form.Fail(source, edit.Error!);
            }
            else
            {
                form.Errors.Add(edit.Error!);
            }
        }

        return _patch;
    }

    private async ValueTask RunAppMapperAsync(AppMap map)
    {
        var foreignKeys = form.Fields.Where(edit => edit is { Verdict: Verdict.Written, New: not null, Plan.ForeignKey: not null }
            && ClrTypes.Underlying(edit.Plan.Entity!.Shape.Type).IsInstanceOfType(edit.New));
        await new LinkResolver(context, form).CheckForeignKeysAsync([.. foreignKeys]);
        if (form.Faulty.Count > 0 || !(form.Root.IsChanged || subject.IsNew))
        {
            return;
        }

        var recorder = new ChangeRecorder(context.Store, subject.Entity, journal);
        map.Apply(form.Root.Result!, subject.Entity, form.Changes, _services);
        recorder.Record();
    }

    private async ValueTask TranslateAsync(FormMap map, ScopeEdit from, ScopeEdit to)
    {
        foreach (var write in map.WritesOf(from, to.Original, _services))
        {
            await StageAsync(write, to);
        }

        foreach (var rows in RowsIn(from).Where(rows => rows.Plan.Entity is not null && rows.Rows.Count > 0))
        {
            var plan = rows.Plan.Entity!;
            var owner = to.OwnerOf(plan.Path, context.Store);
            if (_permissions.RefusalOfRows(plan, owner) is { } refusal)
            {
                form.Ignored.Add(new(rows.Name, refusal));
                continue;
            }

            await TranslateAsync((FormMap)map.RowsOf(rows.Plan.Path)!, rows, owner.Add(new RowsEdit(plan, owner, null)));
        }
    }

    private async ValueTask TranslateAsync(FormMap map, RowsEdit from, RowsEdit to)
    {
        var indexes = to.Items.Index().Where(pair => pair.Item is not null).DistinctBy(pair => pair.Item, IdentityComparer.Instance)
            .ToDictionary(pair => pair.Item!, pair => pair.Index, IdentityComparer.Instance);
        foreach (var row in from.Rows.Where(row => !row.IsAdded && (row.IsRemoved || row.IsChanged)))
        {
            var entity = subject.SourceOf(row.Original!);
            var index = indexes.TryGetValue(entity, out var found) ? found : throw new InvalidOperationException(
                $"A row of `{from.Property.Name}` matches no single row of the entity. Give `{map.Form.Type.Name}` the entity's key.");
            var edit = new ScopeEdit(to.Plan.RowPlan(map.Entity), null, entity, row.IsNew, to) { Index = index, IsRemoved = row.IsRemoved };
            to.Rows.Add(edit);
            await (row.IsRemoved ? default : TranslateAsync(map, row, edit));
        }

        foreach (var (before, added) in from.Insertions.OrderBy(pair => pair.Key))
        {
            var place = before < from.Items.Length
                ? indexes.GetValueOrDefault(subject.SourceOf(from.Items[before]!), to.Items.Length)
                : to.Items.Length;
            foreach (var row in added.Where(row => !row.IsRemoved))
            {
                var edit = new ScopeEdit(to.Plan.RowPlan(map.Entity), null, map.Entity.TryCreateBlank(), isNew: true, to) { IsAdded = true };
                edit.NoteEntry();
                to.Insert(place, [edit]);
                await TranslateAsync(map, row, edit);
            }
        }
    }

    private static IEnumerable<RowsEdit> RowsIn(ObjectEdit node) => node.Rows.Concat(node.Children.SelectMany(RowsIn));

    private async ValueTask StageAsync(EntityWrite write, ScopeEdit scope)
    {
        var plan = write.Source?.Plan.Entity is { } known && known.Path.Text == write.Path.Text ? known : scope.Plan.Field(write.Path);
        var owner = scope.OwnerOf(plan.Path, context.Store);
        var refusal = _permissions.RefusalOf(plan, owner) ?? (await _permissions.MeetsPoliciesAsync(plan) ? null : IgnoreReason.Policy);
        var dropsObject = !plan.Scope.Rules.IsSealed && plan.Shape.Kind is ShapeKind.Object or ShapeKind.Dictionary;
        if (refusal is null && dropsObject && !await _permissions.MayDropAsync(plan))
        {
            refusal = IgnoreReason.Excluded;
        }

        if (refusal is not null)
        {
            form.Ignored.Add(new(write.Source?.Name ?? plan.Path.Text, refusal.Value));
            if (write.Source?.Plan.Entity == plan)
            {
                write.Source.Verdict = Verdict.Ignored;
            }

            return;
        }

        var old = owner.Original is null ? null : plan.Writer.Get(owner.Original);
        var edit = new FieldEdit(plan, owner, old) { Source = write.Source, Verdict = Verdict.Written };
        edit.New = plan.Writer is Elements && write.Value is not LinkChange
            ? CollectionType.Items(write.Value)
            : DateParts.ForColumn(write.Value, edit.Old, plan.Shape.Stored);
        owner.Fields.Add(edit);
        if (write.Value is LinkChange)
        {
            _links.Add(edit);
        }

        if (write.Value is not null)
        {
            owner.NoteEntry();
        }
        else if (plan.RejectsNull || !plan.Shape.Metadata.IsReferenceOrNullableType)
        {
            _patch.Fail(edit, context.Messages.Format(Messages.Required, (write.Source ?? edit).Plan.Path.Property.DisplayName));
        }
    }
}
