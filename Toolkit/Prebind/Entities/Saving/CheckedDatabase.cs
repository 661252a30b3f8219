using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;
using Microsoft.Extensions.DependencyInjection;

namespace Prebind.Entities.Saving;

/// <summary>
/// Hands the sending of a form's changes to <see cref="SaveScope"/>. This is beneath the app's overrides and interceptors, so that they
/// see one ordinary save, and within the execution strategy, so that a retry repeats all of it.
/// </summary>
internal sealed class CheckedDatabase(DatabaseDependencies core, RelationalDatabaseDependencies relational, DbContext db)
    : RelationalDatabase(core, relational)
{
    /// <summary>False for a context whose options the app builds by hand, or that replaces these services itself.</summary>
    public static bool Serves(DbContext db) =>
        db.GetService<IDatabase>() is CheckedDatabase && db.GetService<IModificationCommandBatchFactory>() is ConditionalBatch.Factory;

    public override int SaveChanges(IList<IUpdateEntry> entries) => SaveScope.Current is { } scope && Serves(db)
        ? scope.SendAsync(db, entries, () => Task.FromResult(base.SaveChanges(entries))).GetAwaiter().GetResult()
        : base.SaveChanges(entries);

    public override Task<int> SaveChangesAsync(IList<IUpdateEntry> entries, CancellationToken cancellationToken = default) =>
        SaveScope.Current is { } scope && Serves(db)
            ? scope.SendAsync(db, entries, () => base.SaveChangesAsync(entries, cancellationToken))
            : base.SaveChangesAsync(entries, cancellationToken);
}
