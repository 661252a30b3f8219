using Microsoft.EntityFrameworkCore;
using Prebind.Changes;

namespace Prebind.Entities.Saving;

/// <summary>Saves a valid form whole or not at all.</summary>
/// <param name="db">The context. With the app's own code, the one that has loaded the bound entities, if there are any.</param>
/// <param name="store">The request's contexts.</param>
/// <param name="code">The app's own saving code; null to save the context.</param>
internal sealed class Saver(DbContext? db, EntityStore store, Func<Task>? code = null)
{
    public bool RunsAppsCode => code is not null;

    public static Saver Running(Func<Task> code, EntityStore store, BoundObjects objects)
    {
        var entities = objects.All.Where(bound => bound.Stage != Stage.Loaded).Select(bound => bound.Journal.Root);
        var contexts = entities.Select(entity => store.EntryOf(entity)?.Context ?? store.ContextsOf(entity.GetType()).FirstOrDefault());
        return new Saver(contexts.FirstOrDefault(context => context is not null), store, code);
    }

    public Receipts? ReceiptsFor(string handler, TimeProvider time, PrebindOptions options) =>
        db is null ? null : new Receipts(db, store, handler, time, options);

    /// <summary>An empty result means that all is stored.</summary>
    public async Task<List<SaveFailure>> SaveAsync(SaveGuard guard, List<Journal> unsaved, Receipt? receipt)
    {
        var scope = new SaveScope(store, unsaved, receipt);
        try
        {
            guard.BeginTrySave(db);
            if (code is null)
            {
                foreach (var journal in unsaved)
                {
                    Track(db!, journal);
                }
            }

            if (db is not null)
            {
                guard.Prepare(db);
            }

            receipt?.Add();

            // This overload, because it is the one that apps override for auditing.
            await scope.RunAsync(db, code ?? (() => db!.SaveChangesAsync(store.Cancellation)));
            return scope.HasStored ? [] : scope.Failures;
        }
        catch (Exception exception) when (!scope.HasStored && (scope.Failures.Count > 0 || Violations.IsKeyClash(exception)))
        {
            return scope.Failures.Count > 0 ? scope.Failures : [new SaveFailure(SaveFailureKind.Duplicate)];
        }
        finally
        {
            guard.EndTrySave();
            receipt?.Withdraw();
        }
    }

    private void Track(DbContext context, Journal journal)
    {
        if (context.Model.FindRuntimeEntityType(journal.Root.GetType()) is null)
        {
            var rows = new LooseRows(context, journal);
            if (rows.FindUntracked() is { } row)
            {
                throw NotTracked(row, context);
            }

            rows.AddThoseOfNewObject();
            return;
        }

        var state = context.TrackedEntry(journal.Root)?.State;
        if (journal.IsNew && state is null)
        {
            context.Add(journal.Root);
        }
        else if (journal.IsNew ? state != EntityState.Added : state is null)
        {
            throw NotTracked(journal.Root, context);
        }
    }

    private InvalidOperationException NotTracked(object entity, DbContext context) => new(
        $"The bound `{store.Types.Of(entity).Type.Name}` is not tracked by the `{context.GetType().Name}` of this request, "
        + "so its changes cannot be saved. "
        + "Load it through the injected context, without `AsNoTracking`, and pass that context to `TrySaveAsync`.");
}
