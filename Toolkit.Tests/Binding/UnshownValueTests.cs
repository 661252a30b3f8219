using System.ComponentModel.DataAnnotations.Schema;
using FluentValidation;
using FluentValidation.AspNetCore;
using Microsoft.AspNetCore.Identity;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>Values that a form leaves blank: a stored password, and a date that nobody has given.</summary>
public class UnshownValueTests
{
    private const string Hash = "a digest that is longer than any password";

    public class Login
    {
        public int Id { get; set; }

        public string Name { get; set; } = "old";

        [Length(4, 8), RegularExpression("[a-z]+")]
        public string Password { get; set; } = Hash;

        [NotMapped, Compare(nameof(Password))]
        public string? Again { get; set; }
    }

    public class LoginRules : AbstractValidator<Login>
    {
        public LoginRules()
        {
            RuleFor(login => login.Password).MaximumLength(8);
            RuleFor(login => login.Again).Equal(login => login.Password);
        }
    }

    [Theory]
    [InlineData("", "", null, Hash)]
    [InlineData("fresh", "fresh", null, "fresh")]
    [InlineData("fresh", "", "Item.Again", Hash)]
    [InlineData("", "fresh", "Item.Again", Hash)]
    [InlineData("", Hash, "Item.Again", Hash)]
    [InlineData("x", "x", "Item.Password", Hash)]
    public async Task Rules_see_password_boxes_as_the_user_left_them(string password, string again, string? errorKey, string stored)
    {
        foreach (var isFluent in new[] { false, true })
        {
            var page = Site.Of<EditItem<Login>>((_, html) =>
                $"{html.TextBoxFor(m => m.Item.Name)}{html.PasswordFor(m => m.Item.Password)}{html.PasswordFor(m => m.Item.Again)}");
            page.Setup = isFluent ? services => services.AddFluentValidationAutoValidation().AddScoped<IValidator<Login>, LoginRules>() : null;
            await using var site = Depots.Start(page, new(), new Login());

            var reply = await (await site.OpenAsync()).Set("Item.Name", "new").Set("Item.Password", password).Set("Item.Again", again).SubmitAsync();

            Assert.Equal(errorKey, reply.ErrorKeys.SingleOrDefault());
            Assert.Equivalent(new { Name = errorKey is null ? "new" : "old", Password = stored }, site.All<Login>().Single());
        }
    }

    public class Hashing(Depot<Login> db, IPasswordHasher<Login> hasher) : PageModel
    {
        [FromDb, BindOnto]
        public Login Login { get; set; } = default!;

        #region transform
        public async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            if (ModelState.IsValid && changes.Contains(nameof(Login.Password)))
            {
                Login.Password = hasher.HashPassword(Login, Login.Password);
            }

            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
        #endregion
    }

    [Fact]
    public async Task Handler_hashes_only_a_password_that_was_typed()
    {
        var hasher = new PasswordHasher<Login>();
        var page = Site.Of<Hashing>((_, html) => $"{html.TextBoxFor(m => m.Login.Name)}{html.PasswordFor(m => m.Login.Password)}");
        page.Setup = services => services.AddSingleton<IPasswordHasher<Login>>(hasher);
        await using var site = Depots.Start(page, new(), new Login());

        await (await site.OpenAsync()).Set("Login.Password", "fresh").SaveAsync();
        await (await site.OpenAsync()).Set("Login.Name", "new").SaveAsync();

        var login = site.All<Login>().Single();
        Assert.Equal(("new", PasswordVerificationResult.Success), (login.Name, hasher.VerifyHashedPassword(login, login.Password, "fresh")));
    }

    public class Trip
    {
        public int Id { get; set; }

        public string? Name { get; set; }

        [DataType(DataType.Date)]
        public DateTime Start { get; set; }

        [Required(ErrorMessage = "When?")]
        public DateOnly Day { get; set; }

        public DateTimeOffset Booked { get; set; }
    }

    [Theory]
    [InlineData(false, "Start", "2030-01-02", "The Start field is required.")]
    [InlineData(true, "Start", "2030-01-02", "The Start field is required.")]
    [InlineData(false, "Day", "2030-01-02", "When?")]
    [InlineData(false, "Booked", "2030-01-02T03:04Z", "The Booked field is required.")]
    public async Task Unset_date_is_blank_and_so_required(bool strict, string member, string text, string message)
    {
        var name = $"Item.{member}";
        var page = Site.Of<EditItem<Trip>>((_, html) => $"{html.TextBoxFor(m => m.Item.Name)}{html.Editor(name)}");
        await using var site = Depots.Start(page, new DepotSetup<Trip>(), strict);
        var form = (await site.OpenAsync("/Edit")).Set("Item.Name", "Rome");

        var again = await form.FailAsync();
        var leftOut = await form.FailAsync((name, null));

        Assert.Equal(("", "", message, message), (form[name], again[name], Assert.Single(again.Errors), Assert.Single(leftOut.Errors)));
        Assert.Empty(site.All<Trip>());
        await again.Set(name, text).SaveAsync();
        Assert.Single(site.All<Trip>());
    }

    [Fact]
    public async Task Stored_first_day_of_the_calendar_does_not_block_an_edit()
    {
        var page = Site.Of<EditItem<Trip>>((_, html) => $"{html.TextBoxFor(m => m.Item.Name)}{html.EditorFor(m => m.Item.Day)}");
        await using var site = Depots.Start(page, new(), new Trip());

        await (await site.OpenAsync()).Set("Item.Name", "Rome").SaveAsync();

        Assert.Equal("Rome", site.All<Trip>().Single().Name);
    }

    public class Visit
    {
        public int Id { get; set; }

        public DateOnly Day { get; set; }
    }

    [Fact]
    public async Task Unset_date_that_is_left_blank_takes_its_columns_default()
    {
        var day = new DateOnly(2030, 1, 2);
        var setup = new DepotSetup<Visit> { Map = model => model.Entity<Visit>().Property(visit => visit.Day).HasDefaultValue(day) };
        await using var site = Depots.Start(Site.Of<EditItem<Visit>>((_, html) => $"{html.EditorFor(m => m.Item.Day)}"), setup);

        await (await site.OpenAsync("/Edit")).SaveAsync();

        Assert.Equal(day, site.All<Visit>().Single().Day);
    }
}
