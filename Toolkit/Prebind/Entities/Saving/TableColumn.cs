using System.Buffers;
using System.Data.Common;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>A column and how its values are read; without a mapping, as text.</summary>
internal sealed record TableColumn(IColumn Definition, RelationalTypeMapping? Mapping)
{
    private static readonly ConditionalWeakTable<RelationalTypeMapping, Func<DbDataReader, int, object?>> Readers = [];

    public ITable Table => Definition.Table;

    /// <summary>A property's column in each table that the entity is stored in.</summary>
    public static TableColumn[] Of(EntityEntry entry, IProperty property) => TableLayout.Of(entry.Metadata).ColumnsOf(property);

    public object? Read(DbDataReader reader, int index)
    {
        if (Mapping is null)
        {
            return reader.IsDBNull(index) ? null : reader.GetString(index);
        }

        var value = reader.IsDBNull(index) ? null : Readers.GetValue(Mapping, CompileReader)(reader, index);
        return Mapping.Converter is { } converter ? converter.ConvertFromProvider(value) : value;
    }

    private static Func<DbDataReader, int, object?> CompileReader(RelationalTypeMapping mapping)
    {
        var reader = Expression.Parameter(typeof(DbDataReader));
        var index = Expression.Parameter(typeof(int));
        var method = mapping.GetDataReaderMethod();
        var read = Expression.Call(Expression.Convert(reader, method.DeclaringType!), method, index);
        var value = mapping.CustomizeDataReaderExpression(read);
        return Expression.Lambda<Func<DbDataReader, int, object?>>(Expression.Convert(value, typeof(object)), reader, index).Compile();
    }
}

/// <summary>The values that pick one row of a table.</summary>
internal sealed class RowKey(TableColumn[] columns, object?[] values)
{
    public TableColumn[] Columns => columns;

    public object?[] Values => values;

    /// <summary>Made of the values that the database holds, since a strongly typed key need not have a text of its own.</summary>
    public string Text => field ??= KeyText.Join([.. columns.Zip(values, AsStored)]);

    /// <summary>The entity's primary key in one of its tables.</summary>
    public static RowKey Of(EntityEntry entry, ITable table)
    {
        var parts = (from property in entry.Metadata.FindPrimaryKey()!.Properties
                     from column in TableColumn.Of(entry, property)
                     where column.Table == table
                     select (Column: column, Value: entry.Property(property).OriginalValue))
            .OrderBy(part => part.Column.Definition.Name, StringComparer.Ordinal).ToArray();
        return new RowKey(Array.ConvertAll(parts, part => part.Column), Array.ConvertAll(parts, part => part.Value));
    }

    private static object? AsStored(TableColumn column, object? value) =>
        column.Mapping!.Converter is { } converter ? converter.ConvertToProvider(value) : value;
}
