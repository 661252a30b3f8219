namespace DemoSite.Pages.People;

public class IndexModel(DemoDb db) : PageModel
{
    private const int PageSize = 10;

    [BindOnto(Sealed = false, Only = ["Search", "Page"], Handlers = ["Get"])]
    public PeopleFilter Filter { get; set; } = default!;

    public List<Person> People { get; private set; } = [];

    public int PageCount { get; private set; }

    public async Task OnGetAsync()
    {
        var text = Filter.Search?.Trim().Replace("\0", "").ToUpperInvariant() ?? "";
#pragma warning disable CA1304, CA1311, CA1862 // The database runs this, not .NET.
        var found = db.People.Where(person =>
            person.Name.ToUpper().Contains(text) || person.Email.ToUpper().Contains(text));
#pragma warning restore CA1304, CA1311, CA1862

        PageCount = Math.Max(1, (await found.CountAsync() + PageSize - 1) / PageSize);
        Filter.Page = Math.Clamp(Filter.Page, 1, PageCount);
        People = await found.Include(person => person.Country)
            .OrderBy(person => person.Name).ThenBy(person => person.Id)
            .Skip((Filter.Page - 1) * PageSize).Take(PageSize).ToListAsync();
    }
}

public class PeopleFilter
{
    public string? Search { get; set; }

    public int Page { get; set; } = 1;
}
