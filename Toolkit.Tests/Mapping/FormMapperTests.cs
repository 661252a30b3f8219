using Riok.Mapperly.Abstractions;

namespace Toolkit.Tests.Mapping;

#region mapperly
public class AccountInput
{
    public string First { get; set; } = "";

    public int Count { get; set; }

    public bool IsClosed { get; set; }
}

[Mapper(RequiredMappingStrategy = RequiredMappingStrategy.None)]
public partial class AccountMapper : IFormMapper<Account, AccountInput>
{
    [MapProperty(nameof(Account.Status), nameof(AccountInput.IsClosed), Use = nameof(IsClosed))]
    public partial AccountInput ToForm(Account entity);

    public void Apply(AccountInput form, Account entity, ChangeSet changes)
    {
        // The form was filled from this entity, so copying an untouched member changes nothing.
        Copy(form, entity);
        if (changes.Contains(nameof(form.IsClosed)) && form.IsClosed)
        {
            entity.Close();
        }
    }

    [UserMapping(Default = false)]
    private static bool IsClosed(string status) => status == "closed";

    private partial void Copy(AccountInput form, Account entity);
}
#endregion

public class FormMapperTests
{
    [Fact]
    public async Task Mapper_of_the_app_is_handed_the_changes_and_calls_methods()
    {
        await using var site = Start();

        await (await site.OpenAsync()).Set("Input.IsClosed", "true").SaveAsync();
        await (await site.OpenAsync()).Set("Input.Count", "1").SaveAsync();
        await (await site.OpenAsync("/Edit")).Set("Input.First", "Cy").SaveAsync();

        Assert.Equal(["Status", "Count"], site.Sql.Updated().Where(column => column != "CreatedKey"));
        Assert.Equal(["Mary Ann closed 1", "Cy open 0"], site.Read(db => db.Accounts.OrderBy(account => account.Id).ToList())
            .Select(account => $"{account.First} {account.Status} {account.Count}"));
    }

    [Fact]
    public async Task What_the_mapper_did_is_held_back_while_the_form_is_invalid()
    {
        await using var site = Start();
        site.Probe.InHandler = page =>
        {
            page.ModelState.AddModelError("", "No.");
            page.HttpContext.RequestServices.GetRequiredService<Db>().SaveChanges();
        };

        await (await site.OpenAsync()).Set("Input.IsClosed", "true").Set("Input.Count", "1").FailAsync();

        Assert.Empty(site.Sql.Updated());
    }

    [Fact]
    public async Task Gap_is_closed_for_what_the_mapper_wrote()
    {
        await using var site = Start();
        site.Probe.InHandler = _ => site.Change(db => db.Accounts.Single().Count = 7);

        await (await site.OpenAsync()).Set("Input.Count", "1").FailAsync();

        Assert.Equal(7, site.Read(db => db.Accounts.Single().Count));
    }

    [Fact]
    public async Task Error_that_the_handler_overrules_does_not_keep_the_changes_from_the_entity()
    {
        await using var site = Start();
        site.Probe.InHandler = page => page.ModelState.Remove("Input.Count");

        await (await site.OpenAsync()).Set("Input.Count", "x").Set("Input.First", "B").SaveAsync();

        Assert.Equal(["First"], site.Sql.Updated());
    }

    private static Site Start() => Site.Of<Mapped<Account, AccountInput>>((_, html) => $"{html.EditorFor(m => m.Input)}")
        .With(site => site.Setup = services => services.AddSingleton<IFormMapper<Account, AccountInput>, AccountMapper>());
}
