using Prebind.Changes;
using Prebind.Entities;
using Prebind.Entities.Saving;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>
/// The step "load": takes a target's object as the hooks have left it. From here on, changes are the post's or the handler's.
/// </summary>
internal sealed class ObjectLoader(
    BoundObjects objects, PageValues values, PagePlan plan, EntityStore store, SaveGuard guard, IServiceProvider services)
{
    private Dictionary<string, Dictionary<object, object>>? _entities;

    /// <summary>Fills a form object from its entity, once, so that hooks can see it.</summary>
    public async ValueTask FillAsync(Target target)
    {
        if (target.Mirror is not null && _entities?.ContainsKey(target.Name) != true)
        {
            await FillAsync(target, values.Bag.Get<object>(target.Options.MapTo!)!);
        }
    }

    /// <summary>Whether a step has supplied null for it.</summary>
    public bool HasFoundNothing(Target target) => values.Bag.Contains(target.Name) && values.Bag.Get<object>(target.Name) is null;

    public async ValueTask<BoundObject> LoadAsync(Target target)
    {
        if (target.Mirror is null)
        {
            var value = values.Supply(target.Name, target.Declared, store);
            value = target.Type.IsList ? ListHolder.Create(target.Type, value, list => values.Publish(target.Name, list)) : value;
            return Add(target, new LoadedObject(store, value, await IsNewAsync(value), target.Options.Conflicts));
        }

        await FillAsync(target);
        var form = values.Bag.Get<object>(target.Name)!;
        var entity = values.Bag.Get<object>(target.Options.MapTo!)!;
        var entities = _entities![target.Name];

        // A hook may have put another form object, or entity, in the first one's place.
        entities[form] = entity;
        return Add(target, new LoadedObject(store, form, await IsNewAsync(entity), target.Options.Conflicts, entities));
    }

    /// <summary>For an object that a handler has loaded itself.</summary>
    public async ValueTask<BoundObject> TakeAsync(Target target, object value)
    {
        value = target.Type.IsList ? ListHolder.Create(target.Type, value, replaced: null) : value;
        return Add(target, new LoadedObject(store, value, await store.IsNewAsync(value), target.Options.Conflicts));
    }

    /// <summary>For a stored row that a form is rendered for, and that this request neither binds nor saves.</summary>
    public async ValueTask<BoundObject> DescribeAsync(Target target, object entity)
    {
        var (value, entities) = target.Mirror is null
            ? (entity, null)
            : await FormFiller.FillAsync(FormMap.Of(target), entity, store, services);
        var loaded = new LoadedObject(store, value, isNew: false, target.Options.Conflicts, entities);
        return new BoundObject(target, plan.NamesOf(target), loaded);
    }

    /// <summary>Fills a form object again from its entity, which has been saved.</summary>
    public async ValueTask RefillAsync(BoundObject bound)
    {
        var form = await FillAsync(bound.Target, bound.Loaded.Entity);
        bound.StartFrom(new LoadedObject(store, form, isNew: false, bound.Loaded.Conflicts, _entities![bound.Target.Name]));
    }

    private async ValueTask<bool> IsNewAsync(object entity) =>
        (values.HasCreated(entity) && !store.IsStored(entity)) || await store.IsNewAsync(entity);

    private bool IsKept(Target target) => Array.Exists(plan.Declarations.Kept, kept => target.IsNamed(kept.Name));

    private BoundObject Add(Target target, LoadedObject loaded)
    {
        var bound = new BoundObject(target, plan.NamesOf(target), loaded);
        bound.Journal.IsDraft = plan.Declarations.Kept.Length > 0 && IsKept(target);
        objects.All.Add(bound);
        if (store.Types.Of(loaded.Entity).StoredParts.Length > 0)
        {
            guard.Watch(bound);
        }

        return bound;
    }

    private async ValueTask<object> FillAsync(Target target, object entity)
    {
        var (form, entities) = await FormFiller.FillAsync(FormMap.Of(target), entity, store, services);
        _entities ??= new(StringComparer.OrdinalIgnoreCase);
        _entities[target.Name] = entities;
        values.Publish(target.Name, form);
        return form;
    }
}
