using System.Data.Common;
using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Prebind.Entities.Databases;

namespace Prebind.Entities.Saving;

/// <summary>Makes several statements one: by a transaction of its own, or by a savepoint in the app's.</summary>
internal static class Atomic
{
    private const string Savepoint = "Prebind";

    /// <summary>Whether EF Core by itself takes back the statements of a save that fails.</summary>
    public static bool IsGivenBy(DbContext db)
    {
        if (db.Database.AutoTransactionBehavior == AutoTransactionBehavior.Never || IsAmbient(db))
        {
            return false;
        }

        return TransactionsOf(db).CurrentTransaction is not { } own || (own.SupportsSavepoints && db.Database.AutoSavepointsEnabled);
    }

    public static async Task<T> RunAsync<T>(DbContext db, Func<Task<T>> work, CancellationToken cancellation)
    {
        // A failure takes back all of the work, so EF Core's own savepoint would be two statements for nothing.
        var usesSavepoints = db.Database.AutoSavepointsEnabled;
        db.Database.AutoSavepointsEnabled = false;
        try
        {
            if (db.Database.CurrentTransaction is not null || IsAmbient(db))
            {
                return await RunAfterSavepointAsync(db, work, cancellation);
            }

            await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
            var result = await work();
            await transaction.CommitAsync(CancellationToken.None);
            return result;
        }
        finally
        {
            db.Database.AutoSavepointsEnabled = usesSavepoints;
        }
    }

    // The first question to `db.Database` about transactions creates the services for all else that it can do, such as migrating.
    private static IDbContextTransactionManager TransactionsOf(DbContext db) => db.GetService<IDbContextTransactionManager>();

    private static bool IsAmbient(DbContext db) =>
        Transaction.Current is not null || TransactionsOf(db) is ITransactionEnlistmentManager { EnlistedTransaction: not null };

    private static async Task<T> RunAfterSavepointAsync<T>(DbContext db, Func<Task<T>> work, CancellationToken cancellation)
    {
        var own = db.Database.CurrentTransaction;
        if (!(own?.SupportsSavepoints ?? Dialect.Of(db).HasSavepoints))
        {
            return await work();
        }

        await db.Database.OpenConnectionAsync(cancellation);
        try
        {
            await (own?.CreateSavepointAsync(Savepoint, cancellation)
                ?? new Statement(db).ExecuteAsync($"SAVEPOINT {Savepoint}", cancellation));
            return await work();
        }
        catch (Exception exception) when (exception is DbUpdateException or InvalidOperationException)
        {
            await TryRollBackAsync(db, own);
            throw;
        }
        finally
        {
            await db.Database.CloseConnectionAsync();
        }
    }

    private static async Task TryRollBackAsync(DbContext db, IDbContextTransaction? own)
    {
        try
        {
            await (own?.RollbackToSavepointAsync(Savepoint)
                ?? new Statement(db).ExecuteAsync($"ROLLBACK TO SAVEPOINT {Savepoint}", default));
        }
        catch (Exception exception) when (exception is DbException or InvalidOperationException)
        {
            // The database has ended the whole transaction, as it does for a deadlock. The first error is the one to report.
        }
    }
}
