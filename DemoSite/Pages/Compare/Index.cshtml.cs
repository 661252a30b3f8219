namespace DemoSite.Pages.Compare;

public class IndexModel(DemoDb db) : PageModel
{
    private const int RowsKept = 1000;

    public async Task<IActionResult> OnPostAsync()
    {
        var (stock, safe) = (NewRow(), NewRow());
        db.AddRange(stock, safe);
        await db.SaveChangesAsync();
        await db.ScratchRows.Where(row => row.Id < stock.Id - RowsKept).ExecuteDeleteAsync();
        return RedirectToPage("Edit", new { stockId = stock.Id, safeId = safe.Id });
    }

    public static ScratchRow NewRow() => new() { Created = new(2024, 1, 15), Role = "Member" };
}
