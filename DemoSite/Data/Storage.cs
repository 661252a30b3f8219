using Microsoft.AspNetCore.DataProtection;

namespace DemoSite.Data;

/// <summary>Chooses the database. With PostgreSQL, all that servers must share is in it: data, keys and drafts.</summary>
public static class Storage
{
    public static void AddDemoStorage(this IServiceCollection services, IConfiguration settings)
    {
        var name = settings["Database"];
        var connection = settings.GetConnectionString(name ?? "");
        switch (name)
        {
            case "Sqlite":
                services.AddDbContext<DemoDb, SqliteDemoDb>(options => options.UseSqlite(connection).UseSampleData());
                break;
            case "Postgres":
                #region several-servers
                services.AddDbContext<DemoDb, PostgresDemoDb>(options => options.UseNpgsql(connection).UseSampleData());
                services.AddDistributedPostgresCache(cache =>
                    (cache.ConnectionString, cache.SchemaName, cache.TableName, cache.CreateIfNotExists) = (connection, "public", "drafts", true));
                #endregion
                break;
            default:
                throw new InvalidOperationException($"`Database` in appsettings.json must be `Sqlite` or `Postgres`, not `{name}`.");
        }

        #region shared-keys
        services.AddDataProtection().SetApplicationName("PrebindDemo").PersistKeysToDbContext<DemoDb>();
        #endregion
    }
}
