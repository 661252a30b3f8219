namespace DemoSite.Pages;

public class ReportsModel(DemoDb db) : PageModel
{
    #region hook-type
    [BindOnto]
    public Report Report { get; set; } = default!;

    [Preload]
    public static Report? LoadReport(string category = "birthdays") => category switch
    {
        "birthdays" => new BirthdayReport(),
        "orders" => new OrderReport(),
        _ => null, // A 404, since the property is not nullable.
    };
    #endregion

    public List<string>? Rows { get; private set; }

    public async Task OnPostAsync() =>
        Rows = ModelState.IsValid ? await Report.Query(db).ToListAsync() : null;
}

public abstract class Report
{
    public abstract IQueryable<string> Query(DemoDb db);
}

public class BirthdayReport : Report
{
    [Display(Name = "Month, from 1 to 12"), Range(1, 12)]
    public int Month { get; set; } = 1;

    public override IQueryable<string> Query(DemoDb db) => db.People
        .Where(person => person.Born!.Value.Month == Month)
        .Select(person => person.Name).Order();
}

public class OrderReport : Report
{
    [Display(Name = "At least this many items"), Range(1, 10_000)]
    public int Items { get; set; } = 10;

    [Display(Name = "Only orders with tags")]
    public bool Tagged { get; set; }

    public override IQueryable<string> Query(DemoDb db) => db.Orders
        .Where(order => order.Lines.Sum(line => line.Quantity) >= Items)
        .Where(order => !Tagged || order.Tags.Count > 0)
        .Select(order => order.Customer).Order();
}
