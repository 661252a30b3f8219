using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.Json;

namespace Prebind.Entities.Saving;

/// <summary>The record that a post was saved, written in the same transaction, so that the same post is not saved twice.</summary>
internal sealed class Receipt(
    DbContext db, string id, object? created, DateTimeOffset now, TimeSpan lifetime, CancellationToken cancellation)
{
    private const string Id = nameof(ReceiptTable.Row.Id);
    private const string Expires = nameof(ReceiptTable.Row.Expires);
    private const string CreatedKey = nameof(ReceiptTable.Row.CreatedKey);

    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(10);
    private static readonly ConditionalWeakTable<IModel, StrongBox<DateTimeOffset>> LastSweeps = [];

    private EntityEntry? _row;

    public DbContext Context => db;

    private IQueryable<object> Rows => ReceiptTable.RowsOf(db);

    /// <summary>
    /// Tells whether this post is already saved. If so, the new entity gets the key of the first, for the handler's redirect.
    /// </summary>
    public async Task<bool> WasSavedAsync()
    {
        var first = await Rows.Where(row => EF.Property<string>(row, Id) == id)
            .Select(row => new { Key = EF.Property<string?>(row, CreatedKey) }).FirstOrDefaultAsync(cancellation);
        if (first?.Key is { } json && created is not null)
        {
            db.TrackedEntry(created)?.State = EntityState.Detached;
            foreach (var (key, value) in KeyProperties().Zip(JsonSerializer.Deserialize<string[]>(json)!))
            {
                db.Entry(created).Property(key).CurrentValue = JsonOf(key).FromJsonString(value);
            }
        }

        return first is not null;
    }

    public void Add()
    {
        _row = ReceiptTable.NewRow(db);
        _row.Property(Id).CurrentValue = id;
        _row.Property(Expires).CurrentValue = (now + lifetime).ToUnixTimeSeconds();

        // A provider without SQL has made the key already, and cannot update the receipt later.
        _row.Property(CreatedKey).CurrentValue = db.Database.IsRelational() ? null : KeyOfCreated();
        _row.State = EntityState.Added;
    }

    public void Withdraw() => _row?.State = EntityState.Detached;

    /// <summary>After the save, still in its transaction: notes the new entity's key, and now and then sweeps old receipts.</summary>
    public async Task CompleteAsync()
    {
        if (KeyOfCreated() is { } json)
        {
            await Rows.Where(row => EF.Property<string>(row, Id) == id)
                .ExecuteUpdateAsync(set => set.SetProperty(row => EF.Property<string>(row, CreatedKey), json), cancellation);
        }

        var last = LastSweeps.GetOrCreateValue(db.Model);
        if ((now - last.Value).Duration() > SweepInterval)
        {
            last.Value = now;
            var seconds = now.ToUnixTimeSeconds();
            await Rows.Where(row => EF.Property<long>(row, Expires) < seconds).ExecuteDeleteAsync(cancellation);
        }
    }

    private string? KeyOfCreated() => created is not null && db.TrackedEntry(created) is { } entry
        ? JsonSerializer.Serialize(KeyProperties().Select(key => JsonOf(key).ToJsonString(entry.Property(key).CurrentValue!)))
        : null;

    private static JsonValueReaderWriter JsonOf(IProperty key) => key.GetTypeMapping().JsonValueReaderWriter!;

    private IReadOnlyList<IProperty> KeyProperties() => db.Model.FindRuntimeEntityType(created!.GetType())!.FindPrimaryKey()!.Properties;
}
