using Prebind.Testing;

namespace Toolkit.Tests.Testing;

/// <summary>Unit tests as an app would write them: no host, a page model made with <c>new</c>, and a real database.</summary>
public sealed class PageModelTestTests : IDisposable
{
    private readonly Site _site = new();
    private readonly Db _db;

    public PageModelTestTests() => _db = _site.Database.Open();

    public interface IMailer;

    public class EditModel(Db db) : PageModel
    {
        [FromDb(CreateIfNoKey = true), BindOnto(Except = ["Role"])]
        public Person Person { get; set; } = default!;

        [BeforeRender]
        public static string LoadFooter(IMailer mailer) => $"{mailer}";

        public async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            if (!await this.TrySaveAsync(db))
            {
                return Page();
            }

            this.Flash("Notice", changes.Contains("Address") ? "Moved" : "Saved");
            return RedirectToPage("Index");
        }
    }

    [Fact]
    public async Task Handler_saves_flashes_and_sees_the_changes()
    {
        var db = _db;

        #region unit
        var page = new EditModel(db) { Person = db.People.Single(person => person.Id == 1) };
        using var test = new PageModelTest(page, db);

        var changes = await test.PostAsync(("Person.Address.City", "Ulm"));
        var result = await page.OnPostAsync(changes);

        Assert.IsType<RedirectToPageResult>(result);
        Assert.Equal("Moved", test.Flashed["Notice"]);
        #endregion
        Assert.Equal(("Ulm", "Main St", true), (_site.Person().Address!.City, _site.Person().Address!.Street, _site.Person().IsActive));
    }

    [Theory]
    [InlineData("Person.Age", "200", "Person.Age")]
    [InlineData("Person.Age", "old", "Person.Age")]
    [InlineData("Person.Email", "bob@example.test", "Person.Email")]
    [InlineData("Person.Role", "admin", "")]
    [InlineData("Person.Bonus", "9", "")]
    public async Task Post_that_the_app_would_refuse_is_refused(string name, string value, string key)
    {
        var before = _site.Dump();
        var page = new EditModel(_db) { Person = _db.People.Single(person => person.Id == 1) };
        using var test = new PageModelTest(page, _db);

        var result = await page.OnPostAsync(await test.PostAsync(("Person.Name", "Bo"), (name, value)));

        Assert.IsType<PageResult>(result);
        Assert.Equal(key, Assert.Single(page.ModelState, entry => entry.Value!.Errors.Count > 0).Key);
        Assert.Equal((before, 0), (_site.Dump(), test.Flashed.Count));
    }

    [Fact]
    public async Task Misspelled_field_throws()
    {
        using var test = new PageModelTest(new EditModel(_db) { Person = new Person() }, _db);

        var thrown = await Assert.ThrowsAsync<InvalidOperationException>(() => test.PostAsync(("Person.Nmae", "Bo")));

        Assert.Contains("`Person.Nmae`", thrown.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task New_entity_is_added_unless_the_test_has_added_an_error()
    {
        foreach (var hasError in new[] { true, false })
        {
            var page = new EditModel(_db) { Person = new Person() };
            using var test = new PageModelTest(page, _db);
            if (hasError)
            {
                page.ModelState.AddModelError("", "No");
            }

            await page.OnPostAsync(await test.PostAsync(("Person.Name", "Cy")));

            Assert.Equal(hasError ? 0 : 1, _site.Read(db => db.People.Count(person => person.Name == "Cy")));
        }
    }

    public class NameForm
    {
        public string Name { get; set; } = "";
    }

    public class Various(Db db) : PageModel
    {
        [FromDb]
        public Person Person { get; set; } = default!;

        [BindOnto(MapTo = nameof(Person), Handlers = ["PostRename"])]
        public NameForm Form { get; set; } = default!;

        public Task<bool> OnPostRenameAsync() => this.TrySaveAsync(db);

        public Task<bool> OnPostOrderAsync([FromDb, BindOnto] Order order) => this.TrySaveAsync(() => db.SaveChangesAsync());

        public async Task<bool> OnPostByHandAsync()
        {
            await this.BindOntoAsync(await db.Accounts.SingleAsync());
            return await this.TrySaveAsync(db);
        }
    }

    [Fact]
    public async Task Form_object_reaches_its_entity()
    {
        var page = new Various(_db) { Person = _db.People.Single(person => person.Id == 1) };
        using var test = new PageModelTest(page, _db) { Handler = "PostRename" };

        await test.PostAsync(("Form.Name", "Bo"));

        Assert.Equal((true, "Bo"), (await page.OnPostRenameAsync(), _site.Person().Name));
    }

    [Fact]
    public async Task Parameter_is_given_by_name_and_its_rows_are_edited()
    {
        var page = new Various(_db) { Person = new Person() };
        var order = _db.Orders.Include(own => own.Lines).Single(own => own.Id == 2);
        using var test = new PageModelTest(page, _db) { Handler = "PostOrder", Values = { ["order"] = order } };

        await test.PostAsync(("order.Lines[0].Quantity", "9"), ("order.Lines[1].Text", "new"));

        Assert.True(await page.OnPostOrderAsync(order));
        Assert.Equal(["theirs 9", "new 1"], _site.Lines(2).Select(line => $"{line.Text} {line.Quantity}"));
    }

    [Fact]
    public async Task Handler_binds_by_hand()
    {
        var page = new Various(_db) { Person = new Person() };
        using var test = new PageModelTest(page, _db) { Handler = "PostByHand" };

        await test.PostAsync(("Account.Last", "Jones"));

        Assert.Equal((true, "Jones"), (await page.OnPostByHandAsync(), _site.Read(db => db.Accounts.Single().Last)));
    }

    [Theory]
    [InlineData("PostRename", "Nothing loads `Person`")]
    [InlineData(null, "Set `Handler` to one of: PostRename, PostOrder, PostByHand.")]
    public async Task Missing_set_up_is_named(string? handler, string message)
    {
        using var test = new PageModelTest(new Various(_db), _db) { Handler = handler };

        Assert.Contains(message, (await Assert.ThrowsAsync<InvalidOperationException>(() => test.PostAsync())).Message, StringComparison.Ordinal);
    }

    public void Dispose()
    {
        _db.Dispose();
        _site.Dispose();
    }
}
