using System.Globalization;

namespace Benchmarks;

/// <summary>
/// The least that a POST can cost: pages that load with a compiled query, copy the one field that changed, and save. They have no
/// binder, no validation and no seal, so their ratio to stock is the best that any binder could reach.
/// </summary>
public static class NoBinder
{
    public static async Task PrintAsync()
    {
        foreach (var (work, page) in new[] { ("POST 20 fields", "/Customer"), ("POST 200 rows", "/Order") })
        {
            await using App first = new(addsPrebind: false), second = new(addsPrebind: false);
            var stock = await RequestBenchmarks.PostAsync(first, $"{page}Stock/1");
            var bare = await RequestBenchmarks.PostAsync(second, $"{page}NoBinder/1");
            RequestBenchmarks.RequireSameRows(first, second);
            await PairedRounds.PrintAsync($"{work}, no binder", stock, bare);
        }
    }
}

public class CustomerNoBinderModel(Db db) : PageModel
{
    private static readonly Func<Db, int, Task<Customer>> Find =
        EF.CompileAsyncQuery((Db own, int id) => own.Customers.First(customer => customer.Id == id));

    public Customer Input { get; set; } = default!;

    public async Task OnGetAsync() => Input = await Find(db, Convert.ToInt32(RouteData.Values["id"], CultureInfo.InvariantCulture));

    public async Task<IActionResult> OnPostAsync()
    {
        await OnGetAsync();
        Input.City = Request.Form["Input.City"]!;
        await db.SaveChangesAsync();
        return Redirect("/");
    }
}

public class OrderNoBinderModel(Db db) : PageModel
{
    private static readonly Func<Db, int, Task<Order>> Find =
        EF.CompileAsyncQuery((Db own, int id) => own.Orders.Include(order => order.Lines).First(order => order.Id == id));

    public Order Input { get; set; } = default!;

    public async Task OnGetAsync() => Input = await Find(db, Convert.ToInt32(RouteData.Values["id"], CultureInfo.InvariantCulture));

    public async Task<IActionResult> OnPostAsync()
    {
        await OnGetAsync();
        Input.Lines[100].Quantity = int.Parse(Request.Form["Input.Lines[100].Quantity"]!, CultureInfo.InvariantCulture);
        await db.SaveChangesAsync();
        return Redirect("/");
    }
}
