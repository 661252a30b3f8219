using System.ComponentModel.DataAnnotations;

namespace Benchmarks;

/// <summary>Twenty fields.</summary>
public class Customer
{
    public int Id { get; set; }

    [Required, StringLength(100)]
    public string FirstName { get; set; } = "Stored FirstName";

    [Required, StringLength(100)]
    public string LastName { get; set; } = "Stored LastName";

    [Required, StringLength(100)]
    public string Email { get; set; } = "Stored Email";

    [Required, StringLength(100)]
    public string Phone { get; set; } = "Stored Phone";

    [Required, StringLength(100)]
    public string Street { get; set; } = "Stored Street";

    [Required, StringLength(100)]
    public string City { get; set; } = "Stored City";

    [Required, StringLength(100)]
    public string PostalCode { get; set; } = "Stored PostalCode";

    [Required, StringLength(100)]
    public string Company { get; set; } = "Stored Company";

    [Required, StringLength(100)]
    public string JobTitle { get; set; } = "Stored JobTitle";

    [Required, StringLength(100)]
    public string Notes { get; set; } = "Stored Notes";

    [Range(0, 1000)]
    public int Age { get; set; } = 10;

    [Range(0, 1000)]
    public int Children { get; set; } = 10;

    [Range(0, 1000)]
    public int Floor { get; set; } = 10;

    [Range(0, 1000)]
    public int Rating { get; set; } = 10;

    [Range(0.0, 1e6)]
    public decimal Salary { get; set; } = 12.50m;

    [Range(0.0, 1e6)]
    public decimal Discount { get; set; } = 12.50m;

    [Range(0.0, 1e6)]
    public decimal Balance { get; set; } = 12.50m;

    public DateTime Born { get; set; } = new(1990, 1, 2);

    public DateTime Joined { get; set; } = new(2020, 1, 2);

    public bool IsActive { get; set; }
}

public class Order
{
    public int Id { get; set; }

    public List<Line> Lines { get; set; } = [];

    public static Order Of(int rows) => new() { Id = 1, Lines = [.. Enumerable.Range(1, rows).Select(id => new Line { Id = id })] };
}

/// <summary>Five fields.</summary>
public class Line
{
    public int Id { get; set; }

    [Required, StringLength(100)]
    public string Product { get; set; } = "Stored product";

    [StringLength(100)]
    public string? Note { get; set; } = "Stored note";

    [Range(1, 1000)]
    public int Quantity { get; set; } = 10;

    [Range(0, 100)]
    public int Discount { get; set; } = 10;

    [Range(0.0, 1e6)]
    public decimal Price { get; set; } = 12.50m;
}

public class Db(DbContextOptions<Db> options) : DbContext(options)
{
    public DbSet<Customer> Customers => Set<Customer>();

    public DbSet<Order> Orders => Set<Order>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        if (Database.IsNpgsql())
        {
            configurationBuilder.Properties<DateTime>().HaveColumnType("timestamp");
        }
    }
}
