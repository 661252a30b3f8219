using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Entities.Databases;

/// <summary>What differs between databases: what their errors mean, what they can compare, and how a read locks its rows.</summary>
internal abstract class Dialect
{
    private static readonly Dialect[] Known = [new Sqlite(), new SqlServer(), new MySql(), new PostgreSql()];
    private static readonly Dialect Standard = new StandardSql();

    /// <summary>What follows the table's name in a read that locks.</summary>
    public virtual string LockHint => "";

    /// <summary>What such a read ends in.</summary>
    public virtual string LockClause => "";

    /// <summary>Whether it takes the standard's <c>SAVEPOINT</c> in a transaction that EF Core knows nothing of.</summary>
    public virtual bool HasSavepoints => true;

    /// <summary>Part of the name of each provider for it.</summary>
    protected abstract string Name { get; }

    public static Dialect Of(DbContext db) =>
        Array.Find(Known, known => db.Database.ProviderName?.Contains(known.Name, StringComparison.OrdinalIgnoreCase) == true) ?? Standard;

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
