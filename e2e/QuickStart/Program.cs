using Microsoft.EntityFrameworkCore;
using Prebind;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddSqlite<ShopDb>("Data Source=shop.db");
builder.Services.AddRazorPages().AddPrebind(options => options.Strict = true);

var app = builder.Build();
using (var scope = app.Services.CreateScope())
{
    scope.ServiceProvider.GetRequiredService<ShopDb>().Database.EnsureCreated();
}

app.MapStaticAssets();
app.MapRazorPages();
app.Run();

public class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();
}

public class Product
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public decimal Price { get; set; }
    public DateTime Created { get; set; } = DateTime.UtcNow;
}
