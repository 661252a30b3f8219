namespace DemoSite.Pages.Orders;

public class EditModel(DemoDb db) : PageModel
{
    [FromDb(CreateIfNoKey = true, Include = ["Lines"]), BindOnto]
    public Order Order { get; set; } = default!;

    public List<Tag> Tags { get; set; } = [];

    [BeforeRender]
    public Task<List<Tag>> LoadTags() =>
        db.Tags.OrderBy(tag => tag.Name).ToListAsync();

    // The rows' partial view reads this in ViewData.
    [BeforeRender]
    public async Task<SelectList> LoadProducts() =>
        new(await db.Products.OrderBy(p => p.Name).ToListAsync(), "Id", "Name");

    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(Notice.Saved($"the order of {Order.Customer}", changes));
        return RedirectToPage("Index");
    }
}
