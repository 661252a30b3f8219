using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Toolkit.Tests.Saving;

/// <summary>Takes the commands of SQL Server's real provider in the server's place. Each is answered by the test.</summary>
public sealed class SqlServerStandIn : DbCommandInterceptor, IDbConnectionInterceptor, IDbTransactionInterceptor
{
    public List<(string Text, int Parameters)> Commands { get; } = [];

    /// <summary>Given a command, its result sets.</summary>
    public Func<DbCommand, IEnumerable<object[][]>> Answer { get; set; } = _ => [];

    public ValueTask<InterceptionResult> ConnectionOpeningAsync(
        DbConnection connection, ConnectionEventData eventData, InterceptionResult result, CancellationToken cancellationToken = default) =>
        new(InterceptionResult.Suppress());

    public ValueTask<InterceptionResult<DbTransaction>> TransactionStartingAsync(
        DbConnection connection, TransactionStartingEventData eventData, InterceptionResult<DbTransaction> result,
        CancellationToken cancellationToken = default) =>
        new(InterceptionResult<DbTransaction>.SuppressWithResult(new Transaction(connection)));

    public override InterceptionResult<DbCommand> CommandCreating(CommandCorrelatedEventData eventData, InterceptionResult<DbCommand> result) =>
        InterceptionResult<DbCommand>.SuppressWithResult(new Command(eventData.Connection.CreateCommand()));

    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result, CancellationToken cancellationToken = default)
    {
        Commands.Add((command.CommandText, command.Parameters.Count));
        return new(InterceptionResult<DbDataReader>.SuppressWithResult(new DataTableReader([.. Answer(command).Select(TableOf)])));
    }

    private static DataTable TableOf(object[][] rows)
    {
        var table = new DataTable();
        table.Columns.AddRange([.. rows.FirstOrDefault()?.Select(value => new DataColumn(null, value.GetType())) ?? []]);
        Array.ForEach(rows, row => table.Rows.Add(row));
        return table;
    }

    private sealed class Transaction(DbConnection connection) : DbTransaction
    {
        public override IsolationLevel IsolationLevel => IsolationLevel.ReadCommitted;

        protected override DbConnection DbConnection => connection;

        public override void Commit()
        {
        }

        public override void Rollback()
        {
        }
    }

    /// <summary>SqlClient's own command takes no transaction but its own. This one has its parameters, and is never run.</summary>
    private sealed class Command(DbCommand real) : DbCommand
    {
        [System.Diagnostics.CodeAnalysis.AllowNull]
        public override string CommandText { get; set; } = "";

        public override int CommandTimeout { get; set; }

        public override CommandType CommandType { get; set; }

        public override bool DesignTimeVisible { get; set; }

        public override UpdateRowSource UpdatedRowSource { get; set; }

        protected override DbConnection? DbConnection { get; set; }

        protected override DbParameterCollection DbParameterCollection => real.Parameters;

        protected override DbTransaction? DbTransaction { get; set; }

        public override void Cancel() => throw new NotSupportedException();

        public override int ExecuteNonQuery() => throw new NotSupportedException();

        public override object ExecuteScalar() => throw new NotSupportedException();

        public override void Prepare() => throw new NotSupportedException();

        protected override DbParameter CreateDbParameter() => real.CreateParameter();

        protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) => throw new NotSupportedException();
    }
}
