namespace DemoSite.Pages.Owners;

// @page "/owners/{ownerId:int}/pets/{id:int?}"
public class PetModel(DemoDb db) : PageModel
{
    #region parent
    [FromDb]
    public Owner Owner { get; set; } = default!;

    [FromDb(Parent = nameof(Owner), CreateIfNoKey = true), BindOnto]
    public Pet Pet { get; set; } = default!;
    #endregion

    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        #region flash
        this.Flash(Notice.Saved(Pet.Name, changes));
        return RedirectToPage("Index");
        #endregion
    }
}
