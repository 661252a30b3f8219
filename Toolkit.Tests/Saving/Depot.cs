using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Toolkit.Tests.Saving;

/// <summary>A second context with one entity type, and what that reaches, mapped as a test says.</summary>
public class Depot<T>(DbContextOptions<Depot<T>> options, DepotSetup<T> setup) : DbContext(options)
    where T : class
{
    public override Task<int> SaveChangesAsync(CancellationToken cancellationToken = default) =>
        setup.Override is { } own ? own(this, () => base.SaveChangesAsync(cancellationToken)) : base.SaveChangesAsync(cancellationToken);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<T>();
        setup.Map?.Invoke(modelBuilder);
    }
}

/// <summary>EF Core keeps one model for each type of context, so all tests of one entity type must map it alike.</summary>
public class DepotSetup<T>
{
    public Action<ModelBuilder>? Map { get; init; }

    public Action<DbContextOptionsBuilder>? Options { get; init; }

    /// <summary>The body of the context's <c>SaveChangesAsync</c>, given the base method.</summary>
    public Func<DbContext, Func<Task<int>>, Task<int>>? Override { get; set; }
}

public class EditItem<T>(Depot<T> db, Probe probe) : PageModel
    where T : class
{
    [FromDb(CreateIfNoKey = true), BindOnto]
    public T Item { get; set; } = default!;

    public async Task<IActionResult> OnPostAsync(bool plain)
    {
        probe.InHandler?.Invoke(this);
        if (plain)
        {
            await db.SaveChangesAsync();
            return ModelState.IsValid ? Redirect("/Done") : Page();
        }

        return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }
}

public static class Depots
{
    /// <summary>A strict site whose page <c>/Edit</c> edits <c>Item</c>, with the depot's tables beside the usual ones.</summary>
    public static Site Start<T>(DepotSetup<T> setup, Func<T, FormattableString> fields, params T[] rows)
        where T : class => Start(Site.Of<EditItem<T>>((page, _) => fields(page.Item)), setup, rows);

    public static Site Start<T>(Site site, DepotSetup<T> setup, params T[] rows)
        where T : class => Start(site, setup, isStrict: true, rows);

    public static Site Start<T>(Site site, DepotSetup<T> setup, bool isStrict, params T[] rows)
        where T : class
    {
        site.Strictly(isStrict).AddsDb = false;
        site.Setup += services => services.AddSingleton(setup).AddDbContext<Depot<T>>(options =>
            (setup.Options ?? site.Database.Configure)(options.AddInterceptors(site.Sql)));
        site.In<T>(db =>
        {
            (db.GetService<IDatabaseCreator>() as IRelationalDatabaseCreator)?.CreateTables();
            foreach (var row in rows)
            {
                db.Add(row);
                db.SaveChanges();
            }
        });
        site.Sql.Commands.Clear();
        return site;
    }

    /// <summary>Acts as someone else, and saves.</summary>
    public static void In<T>(this Site site, Action<DbContext> act)
        where T : class
    {
        using var scope = site.Services.CreateScope();
        var db = scope.ServiceProvider.GetRequiredService<Depot<T>>();
        act(db);
        db.SaveChanges();
    }

    public static List<T> All<T>(this Site site, params string[] include)
        where T : class
    {
        List<T> rows = [];
        site.In<T>(db => rows = [.. include.Aggregate(db.Set<T>().IgnoreQueryFilters(), (query, path) => query.Include(path))]);
        return rows;
    }
}
