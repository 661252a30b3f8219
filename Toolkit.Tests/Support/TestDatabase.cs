using Microsoft.Data.Sqlite;
using Npgsql;

namespace Toolkit.Tests.Support;

/// <summary>A seeded database of one test's own: a SQLite file, or a PostgreSQL database where <c>PREBIND_TEST_DATABASE</c> names a server.</summary>
public sealed class TestDatabase : IDisposable
{
    private static readonly string? Server = Environment.GetEnvironmentVariable("PREBIND_TEST_DATABASE") is { Length: > 0 } server ? server : null;
    private static readonly Lazy<TestDatabase> Template = new(CreateTemplate);

    private readonly string _name = $"prebind_{Guid.NewGuid():N}";

    public static bool IsPostgres => Server is not null;

    public string ConnectionString => IsPostgres ? $"{Server};Database={_name}" : $"Data Source={FileName}";

    private string FileName => Path.Combine(Path.GetTempPath(), _name + ".db");

    public static TestDatabase Create()
    {
        var database = new TestDatabase();
        if (IsPostgres)
        {
            OnServer($"CREATE DATABASE {database._name} TEMPLATE {Template.Value._name}");
        }
        else
        {
            File.Copy(Template.Value.FileName, database.FileName);
        }

        return database;
    }

    public void Configure(DbContextOptionsBuilder options) =>
        (IsPostgres ? options.UseNpgsql(ConnectionString) : options.UseSqlite(ConnectionString)).ConfigureWarnings(warnings =>
            warnings.Ignore(Microsoft.EntityFrameworkCore.Diagnostics.CoreEventId.ManyServiceProvidersCreatedWarning));

    public Db Open()
    {
        var options = new DbContextOptionsBuilder<Db>();
        Configure(options);
        return new(options.Options);
    }

    /// <summary>Adds a trigger that the model knows nothing of.</summary>
    public void UpperCaseOnUpdate(string table, string column) => Execute(IsPostgres
        ? $"""
            CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW."{column}" = upper(NEW."{column}"); RETURN NEW; END';
            CREATE TRIGGER shout BEFORE UPDATE ON "{table}" FOR EACH ROW EXECUTE FUNCTION shout()
            """
        : $"CREATE TRIGGER shout AFTER UPDATE ON {table} BEGIN UPDATE {table} SET {column} = upper({column}) WHERE Id = NEW.Id; END");

    public void Execute(string sql)
    {
        using var db = Open();
        db.Database.ExecuteSqlRaw(sql);
    }

    public void Dispose()
    {
        CloseConnections();
        if (IsPostgres)
        {
            OnServer($"DROP DATABASE {_name} WITH (FORCE)");
        }

        Array.ForEach([FileName, FileName + "-wal", FileName + "-shm"], File.Delete);
    }

    private static TestDatabase CreateTemplate()
    {
        var template = new TestDatabase();
        using (var db = template.Open())
        {
            db.Database.EnsureCreated();
            db.Seed();
        }

        template.CloseConnections();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => template.Dispose();
        return template;
    }

    private static void OnServer(string sql)
    {
        using var connection = new NpgsqlConnection($"{Server};Database=postgres");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    private void CloseConnections()
    {
        using var db = Open();
        if (db.Database.GetDbConnection() is NpgsqlConnection postgres)
        {
            NpgsqlConnection.ClearPool(postgres);
        }
        else
        {
            SqliteConnection.ClearPool((SqliteConnection)db.Database.GetDbConnection());
        }
    }
}
