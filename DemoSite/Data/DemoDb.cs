using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;

namespace DemoSite.Data;

public abstract class DemoDb(DbContextOptions options) : DbContext(options), IDataProtectionKeyContext
{
    public DbSet<Person> People => Set<Person>();

    public DbSet<Country> Countries => Set<Country>();

    public DbSet<Owner> Owners => Set<Owner>();

    public DbSet<Pet> Pets => Set<Pet>();

    public DbSet<Order> Orders => Set<Order>();

    public DbSet<Product> Products => Set<Product>();

    public DbSet<Tag> Tags => Set<Tag>();

    public DbSet<Book> Books => Set<Book>();

    public DbSet<Publisher> Publishers => Set<Publisher>();

    public DbSet<Specimen> Specimens => Set<Specimen>();

    public DbSet<ScratchRow> ScratchRows => Set<ScratchRow>();

    public DbSet<DataProtectionKey> DataProtectionKeys => Set<DataProtectionKey>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        #region receipts
        modelBuilder.AddPrebindReceipts();
        #endregion
        modelBuilder.Entity<Person>().OwnsOne(person => person.Address);
        modelBuilder.Entity<Person>().HasIndex(person => person.Email).IsUnique();
        modelBuilder.Entity<Order>().HasMany(order => order.Tags).WithMany();

        // SQLite keeps no Kind, so the model has to say that this time is UTC.
        if (Database.IsSqlite())
        {
            modelBuilder.Entity<Specimen>().Property(specimen => specimen.DateAndTime)
                .HasConversion(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
        }
    }
}

// Each provider has a context type of its own, because each needs its own migrations.
public sealed class SqliteDemoDb(DbContextOptions<SqliteDemoDb> options) : DemoDb(options);

public sealed class PostgresDemoDb(DbContextOptions<PostgresDemoDb> options) : DemoDb(options);
