using System.Buffers;
using System.Data.Common;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Entities.Databases;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>
/// Reads columns of some rows of one table and locks the rows, which LINQ cannot say. Interceptors and logs see the command.
/// </summary>
internal static class LockedRead
{
    private static readonly ConditionalWeakTable<RelationalTypeMapping, Func<DbDataReader, int, object?>> Readers = [];

    public static string TextOf((Column Column, object? Value)[] key) => KeyText.Join([.. key.Select(part => part.Value)]);

    public static async Task<Dictionary<string, Dictionary<Column, object?>>> RunAsync(
        DbContext db, ITable table, (Column Column, object? Value)[][] keys, Column[] columns, CancellationToken cancellation)
    {
        var keyColumns = Array.ConvertAll(keys[0], part => part.Column);
        var parameters = new Dictionary<string, object?>();
        var command = Build(db, table, keys, [.. keyColumns, .. columns], parameters);
        var execution = new RelationalCommandParameterObject(
            db.GetService<IRelationalConnection>(), parameters, null, db,
            db.GetService<IRelationalCommandDiagnosticsLogger>(), CommandSource.SaveChanges);

        var rows = new Dictionary<string, Dictionary<Column, object?>>();
        await using var result = await command.ExecuteReaderAsync(execution, cancellation);
        while (await result.ReadAsync(cancellation))
        {
            var key = keyColumns.Select((column, i) => (column, column.Read(result.DbDataReader, i))).ToArray();
            rows[TextOf(key)] = columns.Index()
                .ToDictionary(column => column.Item, column => column.Item.Read(result.DbDataReader, key.Length + column.Index));
        }

        return rows;
    }

    private static IRelationalCommand Build(
        DbContext db, ITable table, (Column Column, object? Value)[][] keys, Column[] selected, Dictionary<string, object?> parameters)
    {
        var sql = db.GetService<ISqlGenerationHelper>();
        var dialect = Dialect.Of(db);
        var builder = db.GetService<IRelationalCommandBuilderFactory>().Create()
            .Append($"SELECT {string.Join(", ", selected.Select(column => sql.DelimitIdentifier(column.Definition.Name)))}")
            .Append($" FROM {sql.DelimitIdentifier(table.Name, table.Schema)}{dialect.LockHint}");
        for (var part = 0; part < keys[0].Length; part++)
        {
            var column = keys[0][part].Column;
            var placeholders = new List<string>();
            foreach (var value in keys.Select(key => key[part].Value).Distinct())
            {
                var name = $"k{parameters.Count}";
                parameters[name] = value;
                builder.AddParameter(name, sql.GenerateParameterName(name), column.Mapping!, nullable: false);
                placeholders.Add(sql.GenerateParameterNamePlaceholder(name));
            }

            var columnName = sql.DelimitIdentifier(column.Definition.Name);
            builder.Append($" {(part == 0 ? "WHERE" : "AND")} {columnName} IN ({string.Join(", ", placeholders)})");
        }

        if (dialect.LocksForUpdate)
        {
            builder.Append($" ORDER BY {string.Join(", ", Enumerable.Range(1, keys[0].Length))} FOR UPDATE");
        }

        return builder.Build();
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

    /// <summary>A column and how its values are read; without a mapping, as text.</summary>
    internal sealed record Column(IColumn Definition, RelationalTypeMapping? Mapping)
    {
        public object? Read(DbDataReader reader, int index)
        {
            if (Mapping is null)
            {
                return reader.IsDBNull(index) ? null : reader.GetString(index);
            }

            var value = reader.IsDBNull(index) ? null : Readers.GetValue(Mapping, CompileReader)(reader, index);
            return Mapping.Converter is { } converter ? converter.ConvertFromProvider(value) : value;
        }
    }
}
