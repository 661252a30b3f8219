using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;
using MySqlConnector;
using Npgsql;

namespace Toolkit.Tests.Support;

/// <summary>A seeded database of one test's own: a SQLite file, or a database on the server that <c>PREBIND_TEST_DATABASE</c> names.</summary>
public sealed class TestDatabase : IDisposable
{
    private static readonly string Server = Environment.GetEnvironmentVariable("PREBIND_TEST_DATABASE") ?? "";
    private static readonly Lazy<TestDatabase> Template = new(CreateTemplate);
    private static readonly Lazy<string> MariaDbCopy = new(ScriptOfCopy);

    private readonly string _name = $"prebind_{Guid.NewGuid():N}";

    public static bool IsSqlite => Server.Length == 0;

    public static bool IsPostgres => Server.StartsWith("Host=", StringComparison.Ordinal);

    public static bool IsMariaDb => Server.StartsWith("Server=", StringComparison.Ordinal);

    public string ConnectionString => IsSqlite ? $"Data Source={FileName}" : $"{Server};Database={_name}";

    private string FileName => Path.Combine(Path.GetTempPath(), _name + ".db");

    public static TestDatabase Create()
    {
        var database = new TestDatabase();
        if (IsPostgres)
        {
            OnServer($"CREATE DATABASE {database._name} TEMPLATE {Template.Value._name}");
        }
        else if (IsMariaDb)
        {
            OnServer($"CREATE DATABASE {database._name}; USE {database._name}; {MariaDbCopy.Value}");
        }
        else
        {
            File.Copy(Template.Value.FileName, database.FileName);
        }

        return database;
    }

    /// <summary>SQL that is written with the standard's quotes, in this database's.</summary>
    public static string Quoted(string sql) => IsMariaDb ? sql.Replace('"', '`') : sql;

    public void Configure(DbContextOptionsBuilder options)
    {
        options.ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning));
        if (IsPostgres)
        {
            options.UseNpgsql(ConnectionString);
        }
        else if (IsMariaDb)
        {
            options.UseMySql(ConnectionString, new MariaDbServerVersion("10.11"), own => own.EnablePrimitiveCollectionsSupport());
        }
        else
        {
            options.UseSqlite(ConnectionString);
        }
    }

    public Db Open()
    {
        var options = new DbContextOptionsBuilder<Db>();
        Configure(options);
        return new(options.Options);
    }

    /// <summary>Adds a trigger that the model knows nothing of.</summary>
    public void UpperCaseOnUpdate(string table, string column) => Execute(
        sqlite: $"CREATE TRIGGER shout AFTER UPDATE ON {table} BEGIN UPDATE {table} SET {column} = upper({column}) WHERE Id = NEW.Id; END",
        postgres: $"""
            CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW."{column}" = upper(NEW."{column}"); RETURN NEW; END';
            CREATE TRIGGER shout BEFORE UPDATE ON "{table}" FOR EACH ROW EXECUTE FUNCTION shout()
            """,
        mariaDb: $"CREATE TRIGGER shout BEFORE UPDATE ON {table} FOR EACH ROW SET NEW.{column} = upper(NEW.{column})");

    public void Execute(string sqlite, string postgres, string mariaDb) => Execute(IsSqlite ? sqlite : IsPostgres ? postgres : mariaDb);

    public void Execute(string sql)
    {
        using var db = Open();
        db.Database.ExecuteSqlRaw(Quoted(sql));
    }

    public void Dispose()
    {
        CloseConnections();
        if (!IsSqlite)
        {
            OnServer(IsPostgres ? $"DROP DATABASE {_name} WITH (FORCE)" : $"DROP DATABASE {_name}");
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

    /// <summary>MariaDB has no template databases.</summary>
    private static string ScriptOfCopy()
    {
        using var db = Template.Value.Open();
        var connection = db.Database.GetDbConnection();
        connection.Open();
        var tables = db.Model.GetRelationalModel().Tables.Select(table =>
        {
            using var command = connection.CreateCommand();
            command.CommandText = $"SHOW CREATE TABLE `{table.Name}`";
            using var reader = command.ExecuteReader();
            reader.Read();
            var columns = string.Join(", ", table.Columns.Where(column => column.Name != "NameLength").Select(column => $"`{column.Name}`"));
            return $"{reader.GetString(1)}; INSERT INTO `{table.Name}` ({columns}) SELECT {columns} FROM {Template.Value._name}.`{table.Name}`;";
        });
        return $"SET foreign_key_checks = 0; {string.Concat(tables)} SET foreign_key_checks = 1;";
    }

    private static void OnServer(string sql)
    {
        using DbConnection connection = IsPostgres ? new NpgsqlConnection($"{Server};Database=postgres") : new MySqlConnection(Server);
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    private void CloseConnections()
    {
        using var db = Open();
        switch (db.Database.GetDbConnection())
        {
            case NpgsqlConnection postgres:
                NpgsqlConnection.ClearPool(postgres);
                break;
            case MySqlConnection mariaDb:
                MySqlConnection.ClearPool(mariaDb);
                break;
            case SqliteConnection sqlite:
                SqliteConnection.ClearPool(sqlite);
                break;
        }
    }
}
