using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.Sqlite;

namespace Toolkit.Tests.Binding;

/// <summary>Identity saves by itself, in the middle of a handler.</summary>
public sealed class IdentityTests : IDisposable
{
    private const string Password = "Right-1";

    private readonly SqliteConnection _connection = new("Data Source=:memory:");

    #region profile
    public class ProfileModel(UserManager<IdentityUser> users, SignInManager<IdentityUser> signIn) : PageModel
    {
        [BindOnto(Only = ["UserName", "PhoneNumber"])]
        public IdentityUser Account { get; set; } = default!;

        [Preload]
        public Task<IdentityUser?> LoadAccount() => users.GetUserAsync(User);

        public async Task<IActionResult> OnPostAsync(string password)
        {
            if (!(await signIn.CheckPasswordSignInAsync(Account, password, lockoutOnFailure: true)).Succeeded)
            {
                ModelState.AddModelError("", "Wrong password");
            }

            return await this.TrySaveAsync(UpdateAsync) ? RedirectToPage() : Page();
        }

        private async Task UpdateAsync()
        {
            foreach (var error in (await users.UpdateAsync(Account)).Errors)
            {
                ModelState.AddModelError("", error.Description);
            }
        }
    }
    #endregion

    [Fact]
    public async Task Wrong_password_stores_the_failed_attempt_and_nothing_of_the_form()
    {
        await using var site = await StartAsync();
        var form = (await site.NewVisitor("ada").OpenAsync("/Edit")).Set("Account.UserName", "eve").Set("Account.PhoneNumber", "1");

        var again = await form.Set("password", "wrong").FailAsync();

        Assert.Equal(["Wrong password"], again.Errors);
        Assert.Equal(("ada", "ADA", null, 1), Stored(site));
        await again.Set("password", Password).SaveAsync();
        Assert.Equal(("eve", "EVE", "1", 0), Stored(site));
    }

    [Fact]
    public async Task Name_that_Identity_refuses_is_not_stored()
    {
        await using var site = await StartAsync();

        var again = await (await site.NewVisitor("ada").OpenAsync("/Edit")).Set("Account.UserName", "a b").Set("password", Password).FailAsync();

        Assert.Contains("is invalid", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal(("ada", "ADA", null, 0), Stored(site));
    }

    public void Dispose() => _connection.Dispose();

    private static (string?, string?, string?, int) Stored(Site site)
    {
        using var scope = site.Services.CreateScope();
        var user = scope.ServiceProvider.GetRequiredService<IdentityDbContext>().Users.Single();
        return (user.UserName, user.NormalizedUserName, user.PhoneNumber, user.AccessFailedCount);
    }

    private async Task<Site> StartAsync()
    {
        await _connection.OpenAsync();
        var site = Site.Of<ProfileModel>((_, html) =>
            $"{html.TextBoxFor(m => m.Account.UserName)}{html.TextBoxFor(m => m.Account.PhoneNumber)}<input type='password' name='password'>");
        site.Strictly().AddsDb = false;
        site.Setup = services => services.AddDbContext<IdentityDbContext>(options => options.UseSqlite(_connection))
            .AddIdentityCore<IdentityUser>().AddSignInManager().AddEntityFrameworkStores<IdentityDbContext>();
        using var scope = site.Services.CreateScope();
        await scope.ServiceProvider.GetRequiredService<IdentityDbContext>().Database.EnsureCreatedAsync();
        await scope.ServiceProvider.GetRequiredService<UserManager<IdentityUser>>().CreateAsync(new("ada") { Id = "ada" }, Password);
        return site;
    }
}
