using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Prebind.Entities.Saving;

/// <summary>SQL that LINQ cannot say. Values are parameters, and interceptors and logs see the command.</summary>
internal sealed class Statement(DbContext db)
{
    private readonly ISqlGenerationHelper _sql = db.GetService<ISqlGenerationHelper>();
    private readonly IRelationalCommandBuilder _builder = db.GetService<IRelationalCommandBuilderFactory>().Create();
    private readonly Dictionary<string, object?> _values = [];

    private RelationalCommandParameterObject Execution => new(
        db.GetService<IRelationalConnection>(), _values, readerColumns: null, db,
        db.GetService<IRelationalCommandDiagnosticsLogger>(), CommandSource.SaveChanges);

    public string Name(IColumn column) => _sql.DelimitIdentifier(column.Name);

    public string Name(ITable table) => _sql.DelimitIdentifier(table.Name, table.Schema);

    /// <summary>Adds a parameter, and returns what stands for it in the text.</summary>
    public string Parameter(RelationalTypeMapping mapping, object? value)
    {
        var name = $"k{_values.Count}";
        _values[name] = value;
        _builder.AddParameter(name, _sql.GenerateParameterName(name), mapping, nullable: value is null);
        return _sql.GenerateParameterNamePlaceholder(name);
    }

    public Task<RelationalDataReader> ReadAsync(string text, CancellationToken cancellation) =>
        _builder.Append(text).Build().ExecuteReaderAsync(Execution, cancellation);

    public Task ExecuteAsync(string text, CancellationToken cancellation) =>
        _builder.Append(text).Build().ExecuteNonQueryAsync(Execution, cancellation);
}
