using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Pages;

/// <summary>Takes one target through the steps of a post. Each step is given what it needs, and none is given the request.</summary>
internal sealed class Pipeline(
    ActionContext action, string handler, IncomingForm form, ObjectLoader loader, PageValues values, PrebindServices services, PageLog log)
{
    private ModelStateDictionary ModelState => action.ModelState;

    /// <summary>The handler then saves, through <see cref="FormSaver"/>, and <see cref="FormRenderer"/> renders the next form.</summary>
    /// <param name="target">The target, which has not been loaded yet.</param>
    /// <param name="byHand">Its object, where a handler has loaded that itself.</param>
    /// <returns>The post as it was read.</returns>
    public async ValueTask<Post> BindAsync(Target target, object? byHand = null)
    {
        var bound = await (byHand is null ? loader.LoadAsync(target) : loader.TakeAsync(target, byHand));   // load
        using var activity = Telemetry.Source.StartActivity("Prebind.Bind")?.SetTag("prebind.target", target.Name);
        var post = await ReadAsync(bound);                                                                  // read
        if (post.Root is not null)
        {
            List<FieldEdit> foreignKeys;
            using (bound.Loaded.Store.PauseTracking(bound.Loaded.Entity))
            {
                var patch = await PermitAsync(bound, post);                                                 // permit
                await ConvertAsync(patch, post);                                                            // convert
                await MergeAsync(patch, bound);                                                             // merge
                foreignKeys = Apply(patch, bound);                                                          // apply
            }

            if (await ValidateAsync(bound, foreignKeys))                                                    // validate
            {
                await MapAsync(bound);                                                                      // map
            }
        }
        else
        {
            RefuseLostEdits(bound);
        }

        log.Ignored(bound.Ignored);
        return post;
    }

    /// <summary>Carries the changes of a valid form object to its entity. A handler that overrules the errors comes here late.</summary>
    public async ValueTask MapAsync(BoundObject bound)
    {
        if (bound is { AwaitsMapping: true, Patch: { } patch })
        {
            patch.Faulty.ToList().ForEach(patch.Excuse);
            bound.MapperPatch = await new EntityWriter(bound, action.HttpContext, services.Messages, log).WriteAsync();
            new ErrorReporter(ModelState, bound.Names, patch).Report();
            RefuseLostEdits(bound);
        }
    }

    private async ValueTask<Post> ReadAsync(BoundObject bound)
    {
        var known = form.Refusals.Count;
        var post = bound.Target.IsSealed && !form.IsOfUnitTest
            ? await form.ReadAsync(bound.Target, bound.Names, bound.Loaded)
            : await new UnsealedRequest(action, handler, form, services.Options, services.Json)
                .ReadAsync(bound.Target, bound.Names, bound.Loaded);
        bound.NoteRead(post);
        if (post.Fault is { } fault)
        {
            ModelState.AddOnce(fault.Place, fault.Message);
        }

        for (var i = known; i < form.Refusals.Count; i++)
        {
            Report(form.Refusals[i]);
        }

        return post;
    }

    private ValueTask<Patch> PermitAsync(BoundObject bound, Post post)
    {
        var http = action.HttpContext;
        var permissions = new Permissions(http, bound.Loaded, bound.Writability);
        var pairing = new RowPairing(bound.Loaded, permissions, handler, services.Messages, http.RequestServices)
        {
            AreSurelyValid = services.Rules.ScreenOfRows,
        };
        return new PatchBuilder(bound, permissions, pairing, post.Culture).BuildAsync(post);
    }

    private ValueTask ConvertAsync(Patch patch, Post post) =>
        new Converter(new Conversion(action, services.Messages, post.Culture, post.Zone)).ConvertAsync(patch);

    private ValueTask MergeAsync(Patch patch, BoundObject bound) =>
        new Merger(bound.Loaded, services.Messages, reportsFields: bound.Stage != Stage.Refused).MergeAsync(patch);

    private List<FieldEdit> Apply(Patch patch, BoundObject bound)
    {
        bound.NoteApplied(patch);
        bound.Loaded.Store.KeepLoadedValues(bound.Loaded.Entity);
        return new Applier(patch, bound.Journal, bound.Writability, bound.Loaded.Store, services.Messages, log).Apply();
    }

    private async ValueTask<bool> ValidateAsync(BoundObject bound, List<FieldEdit> foreignKeys)
    {
        var patch = bound.Patch!;
        var errors = new ErrorReporter(ModelState, bound.Names, patch);
        if (bound.Stage == Stage.Refused)
        {
            // The handler must not see what an expired form held. Validating it would tell of stored values.
            errors.Report();
            bound.Journal.Undo();
            return false;
        }

        // A form object's foreign keys are checked when they reach the entity.
        if (foreignKeys.Count > 0 && bound.Target.Mirror is null)
        {
            await new LinkResolver(bound.Loaded.Store, services.Messages).CheckForeignKeysAsync(patch, foreignKeys);
        }

        errors.Report();
        RefuseLostEdits(bound);
        if (!bound.IsOnlyConfirmed)
        {
            new PatchValidator(action, handler, services.Rules, errors, services.Messages).Validate(bound, values.Page);
        }

        if (patch.HasConflicts)
        {
            log.Conflicts(Math.Max(1, patch.Changes.Conflicts.Count));
        }

        if (bound.TakeRebuilt())
        {
            values.Publish(bound.Target.Name, bound.Current);
        }

        return !errors.HasErrors && bound.Refusals.Count == 0;
    }

    private void RefuseLostEdits(BoundObject bound)
    {
        new StrictErrors(services.Messages, namesRemedy: services.IsDevelopment).Collect(bound);
        foreach (var (key, message) in bound.Refusals)
        {
            ModelState.AddOnce(key, message);
        }
    }

    private void Report(Refusal refusal)
    {
        var hint = refusal == Refusal.Missing && !services.HasSeenTagHelper ? Log.TagHelperHint : "";
        log.SealRefused(refusal.Reason, hint);
        ModelState.AddOnce("", services.Messages.Format(refusal.Message));
        if (hint.Length > 0 && services.IsDevelopment)
        {
            ModelState.AddOnce("", hint);
        }
    }
}
