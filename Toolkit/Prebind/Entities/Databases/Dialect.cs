using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Prebind.Entities.Databases;

/// <summary>What differs between databases: what their errors mean, and how a read locks its rows.</summary>
internal abstract class Dialect
{
    private static readonly Dialect[] Known = [new Sqlite(), new SqlServer(), new MySql()];
    private static readonly Dialect Standard = new PostgreSql();

    /// <summary>What follows the table's name in a read that locks.</summary>
    public virtual string LockHint => "";

    /// <summary>Whether such a read ends in <c>FOR UPDATE</c>.</summary>
    public virtual bool LocksForUpdate => false;

    /// <summary>Part of the name of each provider for it.</summary>
    protected abstract string Name { get; }

    /// <summary>PostgreSQL keeps to the SQL standard in both, and so stands for any database that is not known.</summary>
    public static Dialect Of(DbContext db) =>
        Array.Find(Known, known => db.Database.ProviderName?.Contains(known.Name, StringComparison.OrdinalIgnoreCase) == true) ?? Standard;

    /// <summary>What an error means, or null where a user's input cannot cause it.</summary>
    public abstract SaveFailureKind? KindOf(DbException error);

    /// <summary>Whether the message of a duplicate speaks of this key or index.</summary>
    public abstract bool Names(string message, UniqueIndex index);

    /// <summary>Reads a code by its property's name, so as not to reference the provider.</summary>
    protected static int? CodeOf(DbException error, string property) => error.GetType().GetProperty(property)?.GetValue(error) as int?;
}

/// <summary>A key or unique index, as the database knows it.</summary>
internal sealed record UniqueIndex(string? Name, string? Table, IReadOnlyList<IProperty> Properties);
