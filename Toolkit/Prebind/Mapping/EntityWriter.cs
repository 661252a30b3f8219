using Microsoft.AspNetCore.Http;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Mapping;

/// <summary>
/// The step "map": carries a form object's changes to its entity as a second patch, which meets the same rules as a post.
/// </summary>
internal sealed class EntityWriter
{
    private readonly BoundObject _bound;
    private readonly LoadedObject _loaded;
    private readonly IServiceProvider _services;
    private readonly Messages _messages;
    private readonly PageLog _log;
    private readonly Writability _writability = new(CanReplaceRoot: false);
    private readonly Permissions _permissions;
    private readonly Patch _form;
    private readonly Patch _patch;
    private readonly List<FieldEdit> _links = [];

    public EntityWriter(BoundObject bound, HttpContext http, Messages messages, PageLog log)
    {
        _bound = bound;
        _loaded = bound.Loaded;
        _services = http.RequestServices;
        _messages = messages;
        _log = log;
        _permissions = new Permissions(http, _loaded, _writability);
        _form = bound.Patch!;
        var root = new RowEdit(_form.Root.Plan.Entity!, posted: null, _loaded.Entity, _loaded.IsNew);
        _patch = new Patch(root, _form.Ignored) { Errors = _form.Errors };
    }

    /// <summary>Writes to the entity, and returns what it wrote. Errors go to the form's fields.</summary>
    public async ValueTask<Patch> WriteAsync()
    {
        var map = FormMap.Of(_bound.Target);
        var links = new LinkResolver(_loaded.Store, _messages);
        if (map is AppMap app)
        {
            await RunAppMapperAsync(app, links);
            return _patch;
        }

        using var pause = _loaded.Store.PauseTracking(_loaded.Entity);
        await TranslateAsync(map, _form.Root, _patch.Root);
        await links.ResolveAsync(_patch, _links);
        if (_patch.Faulty.Count == 0)
        {
            var foreignKeys = new Applier(_patch, _bound.Journal, _writability, _loaded.Store, _messages, _log).Apply();
            await links.CheckForeignKeysAsync(_patch, foreignKeys);
        }

        foreach (var edit in _patch.Faulty)
        {
            if (edit.Source is { } source)
            {
                _form.Fail(source, edit.Error!);
            }
            else
            {
                _form.Errors.Add(edit.Error!);
            }
        }

        return _patch;
    }

    private static bool WritesForeignKey(FieldEdit edit) => edit is { IsWrite: true, New: not null, Plan.ForeignKey: not null }
        && ClrTypes.Underlying(edit.Plan.Entity!.Shape.Type).IsInstanceOfType(edit.New);

    private static bool IsEdited(RowEdit row) => row.IsChanged || row.IsRemoved != row.IsAdded;

    private void Ignore(FieldEdit edit, IgnoreReason reason) =>
        _form.Ignored.Add(new IgnoredField(edit.Name, reason, LostEdit.Of(edit.Plan.Path.Property, edit.Control, edit.Posted)));

    private void Ignore(CollectionEdit collection, IgnoreReason reason) =>
        _form.Ignored.Add(new IgnoredField(collection.Name, reason, new LostEdit(collection.Plan.DisplayName, Text: null)));

    private async ValueTask RunAppMapperAsync(AppMap map, LinkResolver links)
    {
        await links.CheckForeignKeysAsync(_form, [.. _form.Fields.Where(WritesForeignKey)]);
        if (_form.Faulty.Count == 0 && (_form.Root.IsChanged || _loaded.IsNew))
        {
            var recorder = new ChangeRecorder(_loaded.Store, _loaded.Entity, _bound.Journal);
            map.Apply(_form.Root.Result!, _loaded.Entity, _form.Changes, _services);
            recorder.Record();
            CheckColumns();
        }
    }

    /// <summary>Nothing says where the app's mapper has put a field, so the field to blame is the one with the same value.</summary>
    private void CheckColumns()
    {
        var created = from row in _bound.Journal.Created
                      from property in _loaded.Store.Types.Of(row).Properties
                      select (Owner: row, Property: property);

        // An owned object's limits depend on where it is, which is not known here.
        var written = _bound.Journal.PropertyWrites.Concat(created)
            .Where(write => write.Property is { Stored.Limit: not null, Owner.Stored.IsEntity: true });
        foreach (var (owner, property) in written)
        {
            var value = property.Get(owner);
            if (ColumnErrors.Of(property.Stored, value, property.DisplayName, _messages) is not { } error)
            {
                continue;
            }

            if (_form.Fields.FirstOrDefault(edit => edit.IsWrite && Digest.Same(edit.New, value)) is not { } source)
            {
                _form.Errors.Add(error);
            }
            else if (ColumnErrors.Of(property.Stored, value, source, _messages) is { } ofField)
            {
                _form.Fail(source, ofField);
            }
        }
    }

    private async ValueTask TranslateAsync(FormMap map, RowEdit from, RowEdit to)
    {
        from.Mapped = to;
        foreach (var edit in map.OneWayEditsOf(from, to.Original, _services).ToList())
        {
            Ignore(edit, IgnoreReason.Excluded);
            edit.NoteIgnored();
        }

        foreach (var write in map.WritesOf(from, to.Original, _services))
        {
            await AddAsync(write, to);
        }

        foreach (var collection in from.OwnCollections())
        {
            if (collection.Plan.Entity is not { } plan || collection.Rows.Count == 0)
            {
                if (map.Fills(collection.Plan.Path.Steps[0]) && collection.Rows.Exists(IsEdited))
                {
                    Ignore(collection, IgnoreReason.Excluded);
                }

                continue;
            }

            if (await _permissions.ToEnterAsync(plan, to) is { } refusal)
            {
                Ignore(collection, refusal);
                continue;
            }

            var stored = to.OwnerOf(plan.Path, _loaded.Store).AddCollection(plan, posted: null);
            await TranslateAsync((FormMap)map.RowsOf(collection.Plan.Path)!, collection, stored);
        }
    }

    private async ValueTask TranslateAsync(FormMap map, CollectionEdit from, CollectionEdit to)
    {
        var plan = to.Plan.PlanOfRows(map.Entity);
        var indexes = new Dictionary<object, int>(IdentityComparer.Instance);
        foreach (var (index, item) in to.Items.Index().Where(pair => pair.Item is not null))
        {
            indexes.TryAdd(item!, index);
        }

        foreach (var row in from.Rows.Where(row => !row.IsAdded && (row.IsRemoved || row.IsChanged)))
        {
            var entity = _loaded.EntityOf(row.Original!);
            if (!indexes.TryGetValue(entity, out var index))
            {
                throw new InvalidOperationException(
                    $"A row of `{from.Property.Name}` matches no single row of the entity. Give `{map.Form.Type.Name}` the entity's key.");
            }

            var edit = new RowEdit(plan, posted: null, entity, row.IsNew, to) { Index = index, IsRemoved = row.IsRemoved };
            to.Rows.Add(edit);
            if (!row.IsRemoved)
            {
                await TranslateAsync(map, row, edit);
            }
        }

        foreach (var (before, added) in from.Insertions.OrderBy(pair => pair.Key))
        {
            var next = from.Items.ElementAtOrDefault(before);
            var place = next is null ? to.Items.Length : indexes.GetValueOrDefault(_loaded.EntityOf(next), to.Items.Length);
            foreach (var row in added.Where(row => !row.IsRemoved))
            {
                var blank = _loaded.Store.CreateProxy(map.Entity) ?? map.Entity.TryCreateBlank();
                var edit = new RowEdit(plan, posted: null, blank, isNew: true, to) { IsAdded = true };
                edit.NoteEntry();
                to.Insert(place, [edit]);
                await TranslateAsync(map, row, edit);
            }
        }
    }

    private async ValueTask AddAsync(EntityWrite write, RowEdit row)
    {
        var plan = write.Source?.Plan.Entity is { } known && known.Path.Text == write.Path.Text ? known : row.Plan.Field(write.Path);
        var refusal = await _permissions.ToWriteAsync(plan, row);
        if (refusal is null && plan.Shape.Kind is ShapeKind.Object or ShapeKind.Dictionary)
        {
            refusal = await _permissions.ToDropAsync(plan);
        }

        if (refusal is not null && !(write.IsStamp && refusal != IgnoreReason.Protected))
        {
            if (write.Source is not { } source)
            {
                _form.Ignored.Add(new IgnoredField(plan.Path.Text, refusal.Value));
                return;
            }

            Ignore(source, refusal.Value);
            if (source.Plan.Entity == plan)
            {
                source.NoteIgnored();
            }

            return;
        }

        var owner = row.OwnerOf(plan.Path, _loaded.Store);
        var edit = new FieldEdit(plan, owner) { Source = write.Source, IsWrite = true };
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
            if (ColumnErrors.Of(plan.Column, write.Value, edit.AsEntered, _messages) is { } tooMuch)
            {
                _patch.Fail(edit, tooMuch);
            }
        }
        else if (plan.RejectsNull || !plan.Shape.Metadata.IsReferenceOrNullableType)
        {
            _patch.Fail(edit, _messages.Format(Messages.Required, edit.AsEntered.Plan.DisplayName));
        }
    }
}
