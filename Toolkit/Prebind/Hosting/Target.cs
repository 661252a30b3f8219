using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Sealing;
using Prebind.Validation;

namespace Prebind.Hosting;

/// <summary>One bound object in one request, from loading through binding to being shown again.</summary>
internal sealed class Target(PageRequest request, TargetPlan plan)
{
    private Dictionary<object, object>? _sources;
    private bool _isBound;

    public TargetPlan Plan => plan;

    public Subject Subject { get; } = new(plan.Name, request.Plan.NamesOf(plan), plan.Options.Conflicts, request.Store);

    /// <summary>The object, where a handler binds it by hand.</summary>
    public object? ByHand { get; init; }

    public Journal? Journal { get; private set; }

    /// <summary>What the post meant for the object; null where it did not concern it.</summary>
    public Patch? Patch { get; private set; }

    /// <summary>What was written to the entity: the same patch, or that of the mapper once it has run.</summary>
    public Patch? EntityPatch { get; private set; }

    public ErrorReporter? Errors { get; private set; }

    public ChangeSet Changes => request.Post.Refusal is null ? Patch?.Changes ?? new(() => [], Ignored, () => []) : ChangeSet.Empty;

    public List<IgnoredField> Ignored { get; } = [];

    /// <summary>Whether the form had errors, and so its changes have not reached the entity.</summary>
    public bool AwaitsMapping => Patch is not null && EntityPatch is null;

    /// <summary>Whether this post is about the object: its form has fields for it, or confirms a draft that earlier posts filled.</summary>
    public bool IsSubmitted => _isBound && (Patch?.Root.All().Any(node => node.Fields.Count + node.Rows.Count > 0) == true
        || (request.Post.Seal is { Targets: [] } seal && seal.Kept.Contains(plan.Name)));

    private BindContext Context => request.Binding;

    /// <summary>Fills a mapped form object from its entity, once.</summary>
    public async ValueTask PrepareAsync()
    {
        if (plan.Map is not null && _sources is null)
        {
            await FillAsync(request.Bag.Get<object>(plan.Options.MapTo!)!);
        }
    }

    /// <summary>Takes the object as loaded. From here on, changes are the post's or the handler's.</summary>
    public async ValueTask StartAsync()
    {
        if (Journal is not null)
        {
            return;
        }

        await PrepareAsync();
        if (ByHand is null && plan.Map is null)
        {
            BlankStep.Supply(request, plan.Name, plan.Type);
        }

        var current = ByHand ?? request.Bag.Get<object>(plan.Name)!;
        var entity = plan.Map is null ? current : request.Bag.Get<object>(plan.Options.MapTo!)!;
        var isNew = (ByHand is null && request.Created.Contains(entity) && !request.Store.IsStored(entity))
            || request.Store.IsNew(entity);
        Subject.StartFrom(current, entity, isNew, _sources);
        Journal = new(entity, Subject.Conflicts) { IsNew = isNew };
        if (request.Store.Types.Of(entity).StoredParts.Length > 0)
        {
            request.Saver.Guard.Watch(Journal, OnSaved);
        }
    }

    /// <summary>Reads the post and binds it, once. A result ends the request.</summary>
    public async ValueTask<IActionResult?> BindAsync()
    {
        if (_isBound)
        {
            return null;
        }

        _isBound = true;
        using var activity = Telemetry.Source.StartActivity("Prebind.Bind")?.SetTag("prebind.target", plan.Name);
        var unsealed = plan.Options.Sealed ? null : new UnsealedPost(request, plan, Subject);
        if (unsealed is null)
        {
            await request.Post.OpenAsync();
        }

        if ((unsealed is null ? await request.Post.ReadAsync(Subject, ByHand is not null, Ignored) : await unsealed.ReadAsync(Ignored)) is { } posted)
        {
            Errors = new(request.Context.ModelState, Subject.Names, unsealed is { IsJson: true } ? request.Prebind.Json : null);
            await BindAsync(posted, unsealed?.Culture);
        }

        LogIgnored();
        return unsealed?.Reply();
    }

    /// <summary>Carries the changes of a valid form to its entity.</summary>
    public async ValueTask MapAsync()
    {
        // Any errors that the form had, the handler has overruled.
        Patch!.Faulty.Clear();
        EntityPatch = await new EntityWriter(Context, Subject, Patch, Journal!).WriteAsync(plan.Map!);
        Errors!.Report(Patch);
    }

    /// <summary>The object is stored as it is now, so its next form starts afresh.</summary>
    public void OnSaved()
    {
        Journal!.IsSaved = true;
        if (plan.Map is null)
        {
            Subject.StartFrom(Subject.Current, Subject.Current, request.Store.IsNew(Subject.Current), null);
        }
    }

    /// <summary>After the handler: if it has stored a new object that it bound by hand, lets the same form be posted again for that row.</summary>
    public async ValueTask RememberCreatedAsync()
    {
        if (ByHand is not null && Journal is { IsNew: true } && Patch is not null && request.Post is { Seal: { } seal, Refusal: null }
            && (Journal.IsSaved || !request.Store.IsNew(Subject.Entity)) && request.Store.KeyOf(Subject.Entity) is { } key)
        {
            await request.Prebind.CreatedRows.RememberAsync(seal, request.Post.Url, plan.Name, key);
        }
    }

    public async ValueTask PrepareRenderAsync()
    {
        if (Journal is null)
        {
            return;
        }

        var (isValid, wasSaved) = (request.Context.ModelState.IsValid, Journal.IsSaved);
        if (Journal.IsUndone && Patch is not null)
        {
            Journal.Redo();
            Publish(Patch.Root.Result!);
        }

        if (wasSaved && isValid && Journal.IsNew && Replacement() is not null)
        {
            // The handler has saved a new object, and offers the form for another.
            Subject.StartFrom(plan.Type.TryCreateBlank() ?? Subject.Current, Subject.Entity, isNew: true, null);
        }
        else if (wasSaved && isValid && plan.Map is not null)
        {
            Subject.StartFrom(await FillAsync(Subject.Entity), Subject.Entity, isNew: false, _sources);
        }
        else if (Patch is not null && plan.Options.Sealed && !(wasSaved && isValid))
        {
            if (!wasSaved)
            {
                Redisplay.RestoreRows(Patch, request.Context.ModelState);
            }

            // An error after a save may mean that the handler rolled it back, and what is no entity may be stored in any way.
            Redisplay.Carry(Patch, Subject, wasSaved, wasSaved
                || (isValid && request.Store.Types.Of(Subject.Entity).StoredParts is []));
        }

        if (Replacement() is { } shown)
        {
            Subject.Show(shown);
        }
    }

    /// <summary>The object that the handler has put in the bound one's place, if it has.</summary>
    private object? Replacement() =>
        ByHand is null && request.PropertyValue(plan.Name) is var shown && plan.Type.Type.IsInstanceOfType(shown) && shown != Subject.Current
            ? shown
            : null;

    private async ValueTask BindAsync(PostedScope posted, CultureInfo? culture)
    {
        var root = new ScopeEdit(plan.ScopeOf(request.Store.Types.Of(Subject.Current)), posted, Subject.Current, Subject.IsNew);
        var patch = Patch = new(root) { Ignored = Ignored };
        var permissions = new Permissions(Context, Subject.Entity, canReplaceRoot: ByHand is null);
        var applier = new Applier(Context, permissions, patch, Journal!);
        var isExpired = plan.Options.Sealed && request.Post.Refusal is not null;
        using (request.Store.PauseTracking(Subject.Entity))
        {
            await new Stager(Context, Subject, permissions, patch, culture, isExpired).StageAsync();
            applier.Apply();
        }

        if (isExpired)
        {
            // The handler must not see what an expired form held, but the page shows it again. Validating it would tell of stored values.
            EntityPatch = plan.Map is null ? patch : null;
            Errors!.Report(patch);
            Journal!.Undo();
            return;
        }

        if (plan.Map is null)
        {
            EntityPatch = patch;
            await new LinkResolver(Context, patch).CheckForeignKeysAsync(applier.ForeignKeys);
        }

        Errors!.Report(patch);
        new PatchValidator(Context, request.Prebind.Rules, Errors).Validate(patch);
        if (patch.HasConflicts)
        {
            request.Prebind.Telemetry.Conflicts(Context.Page, Math.Max(1, patch.Changes.Conflicts.Count));
        }

        Publish(root.Result!);
        if (plan.Map is not null && !Errors.HasErrors)
        {
            await MapAsync();
        }
    }

    /// <summary>A record or struct has been rebuilt, and the new one takes the old one's place.</summary>
    private void Publish(object result)
    {
        if (result != Subject.Current)
        {
            Subject.Current = result;
            request.Publish(plan.Name, result);
            Journal!.Root = plan.Map is null ? result : Journal.Root;
            _sources?.TryAdd(result, Subject.Entity);
        }
    }

    private async ValueTask<object> FillAsync(object entity)
    {
        (var form, _sources) = await FormFiller.FillAsync(plan.Map!, entity, request.Store, request.Services);
        request.Publish(plan.Name, form);
        return form;
    }

    private void LogIgnored()
    {
        foreach (var group in Ignored.Count == 0 ? [] : Ignored.GroupBy(field => field.Reason))
        {
            Context.Logger.FieldsIgnored(Context.Page, group.Count(), group.Key, Log.Names(group.Select(field => field.Name)));
            request.Prebind.Telemetry.Ignored(Context.Page, group.Key, group.Count());
        }
    }
}
