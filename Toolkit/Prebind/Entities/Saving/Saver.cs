using System.Runtime.ExceptionServices;
using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Prebind.Changes;

namespace Prebind.Entities.Saving;

/// <summary>Saves a valid form whole or not at all.</summary>
internal sealed class Saver(DbContext db, EntityStore store)
{
    private ExceptionDispatchInfo? _afterSave;

    public Receipts ReceiptsFor(string handler, TimeProvider time, PrebindOptions options) => new(db, store, handler, time, options);

    /// <summary>Saves the context, adding the bound entities that are new. An empty result means that all is stored.</summary>
    public async Task<List<SaveFailure>> SaveAsync(SaveGuard guard, IReadOnlyList<Journal> unsaved, Receipt? receipt)
    {
        List<SaveFailure> failures;
        try
        {
            guard.Watch(db);
            foreach (var journal in unsaved.Where(journal => db.Model.FindRuntimeEntityType(journal.Root.GetType()) is not null))
            {
                Track(journal);
            }

            guard.Prepare(db);
            receipt?.Add();
            failures = await SaveAsync(new GapCheck(db, store.Types, unsaved), receipt);
        }
        catch (Exception exception) when (Violations.Explain(db, exception) is { } explained)
        {
            failures = explained;
        }

        if (failures.Count > 0)
        {
            receipt?.Withdraw();
        }

        return failures;
    }

    private void Track(Journal journal)
    {
        var state = db.TrackedEntry(journal.Root)?.State;
        if (journal.IsNew && state is null)
        {
            db.Add(journal.Root);
        }
        else if (journal.IsNew ? state != EntityState.Added : state is null)
        {
            throw new InvalidOperationException(
                $"The bound `{store.Types.Of(journal.Root).Type.Name}` is not tracked by the `{db.GetType().Name}` of this request, "
                + "so its changes cannot be saved. "
                + "Load it through the injected context, without `AsNoTracking`, and pass that context to `TrySaveAsync`.");
        }
    }

    private async Task<List<SaveFailure>> SaveAsync(GapCheck check, Receipt? receipt)
    {
        if (db.Database.CurrentTransaction is not null || Transaction.Current is not null || (!check.IsNeeded && receipt is null))
        {
            return await CheckAndSaveAsync(check, receipt, () => Task.CompletedTask);
        }

        // A failure rolls this transaction back whole, so EF Core's savepoint would be two statements for nothing.
        var usesSavepoints = db.Database.AutoSavepointsEnabled;
        db.Database.AutoSavepointsEnabled = false;
        try
        {
            return await db.Database.CreateExecutionStrategy().ExecuteAsync(async () =>
            {
                // A retry after the context has accepted its changes would save nothing, and report success.
                _afterSave?.Throw();
                await using var transaction = await db.Database.BeginTransactionAsync(store.Cancellation);
                return await CheckAndSaveAsync(check, receipt, () => transaction.CommitAsync(CancellationToken.None));
            });
        }
        finally
        {
            db.Database.AutoSavepointsEnabled = usesSavepoints;
        }
    }

    private async Task<List<SaveFailure>> CheckAndSaveAsync(GapCheck check, Receipt? receipt, Func<Task> commit)
    {
        var failures = await check.RunAsync(store.Cancellation);
        if (failures.Count > 0)
        {
            return failures;
        }

        // This overload, because it is the one that apps override for auditing.
        await db.SaveChangesAsync(store.Cancellation);
        try
        {
            if (receipt is not null)
            {
                await receipt.CompleteAsync();
            }

            await commit();
            return failures;
        }
        catch (Exception exception)
        {
            _afterSave = ExceptionDispatchInfo.Capture(
                new InvalidOperationException("The transaction failed after the changes were sent, and cannot be retried.", exception));
            throw;
        }
    }
}
