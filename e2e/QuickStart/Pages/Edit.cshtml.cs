using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind;

public class EditModel(ShopDb db) : PageModel
{
    [FromDb(CreateIfNoKey = true), BindOnto]
    public Product Product { get; set; } = default!;

    public async Task<IActionResult> OnPostAsync() =>
        await this.TrySaveAsync(db) ? RedirectToPage(new { Product.Id }) : Page();
}
