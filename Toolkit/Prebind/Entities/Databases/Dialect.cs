using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Prebind.Entities.Databases;

/// <summary>What differs between databases: what their errors mean, what they can compare, and how a read locks its rows.</summary>
internal abstract class Dialect
{
    private static readonly Dialect[] Known = [new Sqlite(), new SqlServer(), new MySql(), new PostgreSql()];
    private static readonly Dialect Standard = new StandardSql();
    private static readonly ConditionalWeakTable<IModel, Dialect> ByModel = [];

    /// <summary>What follows the table's name in a read that locks.</summary>
    public virtual string LockHint => "";

    /// <summary>What such a read ends in.</summary>
    public virtual string LockClause => "";

    /// <summary>Whether it takes the standard's <c>SAVEPOINT</c> in a transaction that EF Core knows nothing of.</summary>
    public virtual bool HasSavepoints => true;

    /// <summary>Part of the name of each provider for it.</summary>
    protected abstract string Name { get; }

    /// <summary>A model is built for one provider, and is much quicker to ask for than the provider's name.</summary>
    public static Dialect Of(DbContext db) => ByModel.GetOrAdd(db.Model, static (_, db) => Named(db.Database.ProviderName ?? ""), db);

    /// <summary>What an error means, or null where a user's input cannot cause it.</summary>
    public abstract SaveFailureKind? KindOf(DbException error);

    /// <summary>Whether the driver has refused a value before it reached the database.</summary>
    public virtual bool IsRefusedValue(Exception error) => error is OverflowException;

    /// <summary>Whether the message of a duplicate speaks of this key or index.</summary>
    public abstract bool Names(string message, UniqueIndex index);

    /// <summary>Whether a column of this type has <c>=</c>.</summary>
    public virtual bool CanCompare(string storeType) => storeType is not ("json" or "xml");

    /// <summary>Reads a code by its property's name, so as not to reference the provider.</summary>
    protected static int? CodeOf(DbException error, string property) => error.GetType().GetProperty(property)?.GetValue(error) as int?;

    private static Dialect Named(string provider) =>
        Array.Find(Known, known => provider.Contains(known.Name, StringComparison.OrdinalIgnoreCase)) ?? Standard;
}

/// <summary>A key or unique index, as the database knows it.</summary>
internal sealed record UniqueIndex(string Name, ITable Table, IReadOnlyList<IColumn> Columns, IReadOnlyList<IProperty> Properties)
{
    public bool IsPrimaryKey { get; init; }

    /// <summary>Those of an entity type, in whichever tables it is stored.</summary>
    public static IEnumerable<UniqueIndex> AllOf(IEntityType type)
    {
        var tables = type.GetTableMappings().Select(mapping => mapping.Table).ToList();
        var indexes = from index in type.GetIndexes()
                      from mapped in index.GetMappedTableIndexes()
                      where index.IsUnique
                      select new UniqueIndex(mapped.Name, mapped.Table, mapped.Columns, index.Properties);
        var keys = from key in type.GetKeys()
                   from mapped in key.GetMappedConstraints()
                   select new UniqueIndex(mapped.Name, mapped.Table, mapped.Columns, key.Properties) { IsPrimaryKey = key.IsPrimaryKey() };
        return indexes.Concat(keys).Where(index => tables.Contains(index.Table));
    }
}
