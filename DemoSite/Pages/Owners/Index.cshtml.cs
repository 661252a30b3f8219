namespace DemoSite.Pages.Owners;

public class IndexModel(DemoDb db) : PageModel
{
    public List<Owner> Owners { get; set; } = [];

    [BeforeRender]
    public Task<List<Owner>> LoadOwners() => db.Owners
        .Include(owner => owner.Pets.OrderBy(pet => pet.Name))
        .OrderBy(owner => owner.Name).ToListAsync();
}
