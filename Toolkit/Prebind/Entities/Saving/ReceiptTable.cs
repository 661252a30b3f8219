using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

[assembly: InternalsVisibleTo("DynamicProxyGenAssembly2")]

namespace Prebind.Entities.Saving;

/// <summary>
/// Maps the receipts: as dictionaries, or as a class where the context tracks changes by proxies, which no dictionary can have.
/// </summary>
internal static class ReceiptTable
{
    private const string Name = "PrebindReceipts";
    private const string ProxiesAnnotation = "ModelValidator.FullChangeTrackingNotificationsRequired";

    public static void Map(ModelBuilder model)
    {
        EntityTypeBuilder receipt = model.Model.FindAnnotation(ProxiesAnnotation) is { Value: true }
            ? model.Entity<Row>()
            : model.SharedTypeEntity<Dictionary<string, object?>>(Name);
        receipt.ToTable(Name);
        receipt.Property<string>(nameof(Row.Id)).HasMaxLength(64);
        receipt.Property<long>(nameof(Row.Expires));
        receipt.Property<string>(nameof(Row.CreatedKey));
        receipt.HasKey(nameof(Row.Id));
        receipt.HasIndex(nameof(Row.Expires));
    }

    public static bool IsMapped(DbContext db) => db.Model.FindEntityType(Name) is not null || IsProxied(db);

    public static IQueryable<object> RowsOf(DbContext db) => IsProxied(db) ? db.Set<Row>() : db.Set<Dictionary<string, object?>>(Name);

    /// <summary>The entry of an empty row, not tracked yet.</summary>
    public static EntityEntry NewRow(DbContext db) => IsProxied(db)
        ? db.Entry(Notifications.CreateProxy(db, typeof(Row))!)
        : db.Set<Dictionary<string, object?>>(Name).Entry(new() { [nameof(Row.Id)] = "", [nameof(Row.Expires)] = 0L });

    private static bool IsProxied(DbContext db) => db.Model.FindEntityType(typeof(Row)) is not null;

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1852", Justification = "Its proxy derives from it.")]
    internal class Row
    {
        public virtual string Id { get; set; } = "";

        public virtual long Expires { get; set; }

        public virtual string? CreatedKey { get; set; }
    }
}
