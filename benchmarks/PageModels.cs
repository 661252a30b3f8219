namespace Benchmarks;

/// <summary>Binds objects that are in memory, so that no database is in the measurement.</summary>
public class BindModel : PageModel
{
    public object Input { get; set; } = default!;

    public Task OnGetAsync(int id) => this.BindOntoAsync(Input = id == 0 ? new Customer { Id = 1 } : Order.Of(id));

    public Task OnPostAsync() => this.BindOntoAsync(Input);

    [NonHandler]
    public Task<bool> BindStockAsync() => TryUpdateModelAsync(Input, Input.GetType(), nameof(Input));
}

public class CustomerModel(Db db) : PageModel
{
    [FromDb, BindOnto]
    public Customer Input { get; set; } = default!;

    public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/") : Page();
}

public class CustomerStockModel(Db db) : PageModel
{
    public Customer Input { get; set; } = default!;

    public async Task OnGetAsync(int id) => Input = await db.Customers.FirstAsync(customer => customer.Id == id);

    public async Task<IActionResult> OnPostAsync(int id)
    {
        await OnGetAsync(id);
        if (!await TryUpdateModelAsync(Input, nameof(Input)))
        {
            return Page();
        }

        await db.SaveChangesAsync();
        return Redirect("/");
    }
}

public class OrderModel(Db db) : PageModel
{
    [FromDb(Include = ["Lines"]), BindOnto]
    public Order Input { get; set; } = default!;

    public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/") : Page();
}

public class OrderStockModel(Db db) : PageModel
{
    public Order Input { get; set; } = default!;

    public async Task OnGetAsync(int id) => Input = await db.Orders.Include(order => order.Lines).FirstAsync(order => order.Id == id);

    // The stock binder replaces a collection's rows. Binding a copy and carrying its values over by position is the cheapest way round that.
    public async Task<IActionResult> OnPostAsync(int id)
    {
        await OnGetAsync(id);
        var posted = new Order();
        if (!await TryUpdateModelAsync(posted, nameof(Input)))
        {
            return Page();
        }

        foreach (var (line, from) in Input.Lines.Zip(posted.Lines))
        {
            (line.Product, line.Note, line.Quantity, line.Discount, line.Price) = (from.Product, from.Note, from.Quantity, from.Discount, from.Price);
        }

        await db.SaveChangesAsync();
        return Redirect("/");
    }
}
