using FluentValidation;
using Microsoft.Extensions.Localization;
using ValidationContext = System.ComponentModel.DataAnnotations.ValidationContext;

namespace Toolkit.Tests.Binding;

public class ValidationTests
{
    [Fact]
    public async Task Members_off_the_form_are_not_validated_and_editable_ones_are_even_untouched()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Age)}{html.TextBoxFor(m => m.Person.Email)}");
        site.ChangePerson(person => (person.Name, person.Address!.City) = (new string('x', 30), ""));
        await (await site.OpenAsync()).Set("Person.Email", "a@example.test").SaveAsync();
        site.ChangePerson(person => person.Age = 999);

        var again = await (await site.OpenAsync()).Set("Person.Email", "b@example.test").FailAsync();

        Assert.Equal(["Person.Age"], again.ErrorKeys);
    }

    public class Legacy
    {
        public string Name { get; set; } = null!;

        public string Title { get; set; } = "t";
    }

    public class EditLegacy : SavingPage
    {
        [BindOnto]
        public Legacy Legacy { get; set; } = default!;

        [Preload]
        public Legacy LoadLegacy() => new();
    }

    [Fact]
    public async Task Implicit_required_fires_on_a_cleared_value_but_not_on_an_untouched_one()
    {
        await using var site = Site.Of<EditLegacy>((_, html) => $"{html.EditorFor(m => m.Legacy)}");

        await (await site.OpenAsync()).Set("Legacy.Title", "u").SaveAsync();
        var again = await (await site.OpenAsync()).Set("Legacy.Title", "").FailAsync();

        Assert.Equal(["The Title field is required."], again.Errors);
    }

    [ValidateOnly(Handlers = ["PostPublish"])]
    public class Article : IValidatableObject
    {
        [Required, StringLength(5), ValidateOnly(typeof(RequiredAttribute), Handlers = ["PostPublish"])]
        public string? Title { get; set; }

        public string? Body { get; set; }

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            Title == Body ? [new("Say something new.", [nameof(Body)]), new("Try again.")] : [];
    }

    public class EditArticle : PageModel
    {
        [BindOnto]
        public Article Article { get; set; } = default!;

        public void OnPostDraft()
        {
        }

        public void OnPostPublish()
        {
        }
    }

    [Theory]
    [InlineData("Draft", "", "", "")]
    [InlineData("Draft", "too long", "", "Article.Title")]
    [InlineData("Publish", "", "b", "Article.Title")]
    [InlineData("Publish", "same", "same", ",Article.Body")]
    [InlineData("Publish", "a", "b", "")]
    public async Task Rules_can_hold_for_some_handlers_only(string handler, string title, string body, string errorKeys)
    {
        await using var site = Site.Of<EditArticle>((_, html) =>
            $"{html.EditorFor(m => m.Article)}<button formaction='?handler=Draft'></button><button formaction='?handler=Publish'></button>");

        var reply = await (await site.OpenAsync("/Edit")).Set("Article.Title", title)
            .Set("Article.Body", body).SubmitToAsync($"/Edit?handler={handler}");

        Assert.Equal(errorKeys, string.Join(',', reply.ErrorKeys.Order()));
    }

    public class Period : IValidatableObject
    {
        public int From { get; set; } = 5;

        public int To { get; set; } = 1;

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => From > To ? [new("Backwards.", [nameof(To)])] : [];
    }

    public class Booking
    {
        public string? Guest { get; set; }

        public Period Period { get; set; } = new();

        [Range(1, 9)]
        public decimal Rooms { get; set; } = 1;
    }

    public class EditBooking : SavingPage
    {
        [BindOnto]
        public Booking Booking { get; set; } = default!;

        [Preload]
        public Booking LoadBooking() => new();
    }

    [Fact]
    public async Task Object_level_rules_run_for_the_objects_that_changed()
    {
        await using var site = Site.Of<EditBooking>((_, html) => $"{html.EditorFor(m => m.Booking)}{html.EditorFor(m => m.Booking.Period)}");

        await (await site.OpenAsync()).Set("Booking.Guest", "Ada").SaveAsync();
        var again = await (await site.OpenAsync()).Set("Booking.Period.From", "4").Set("Booking.Rooms", "99999999999").FailAsync();

        Assert.Equal(["Booking.Period.To", "Booking.Rooms"], again.ErrorKeys.Order());
    }

    #region fluent-validation
    public class PersonValidator : AbstractValidator<Person>
    {
        public PersonValidator() => RuleFor(person => person.Email).Must(email => email?.EndsWith(".test", StringComparison.Ordinal) != false);
    }

    public class ValidatedModel(Db db, IValidator<Person> validator) : PageModel
    {
        [FromDb, BindOnto]
        public Person Person { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync()
        {
            foreach (var error in (await validator.ValidateAsync(Person)).Errors)
            {
                ModelState.AddModelError($"Person.{error.PropertyName}", error.ErrorMessage);
            }

            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }
    #endregion

    [Fact]
    public async Task FluentValidation_sees_the_object_as_it_would_be()
    {
        await using var site = Site.Of<ValidatedModel>((_, html) => $"{html.TextBoxFor(m => m.Person.Email)}")
            .With(s => s.Setup = services => services.AddSingleton<IValidator<Person>, PersonValidator>());

        var again = await (await site.OpenAsync()).Set("Person.Email", "a@b.c").FailAsync();
        Assert.Equal(("Person.Email", "ada@example.test"), (Assert.Single(again.ErrorKeys), site.Person().Email));
        await again.Set("Person.Email", "a@b.test").SaveAsync();

        Assert.Equal("a@b.test", site.Person().Email);
    }

    public class Named
    {
        [Required(ErrorMessage = "needed")]
        public string? Name { get; set; }

        public Color Color { get; set; }
    }

    public class EditNamed : SavingPage
    {
        [BindOnto]
        public Named Named { get; set; } = default!;
    }

    private sealed class Shouting : IStringLocalizerFactory, IStringLocalizer
    {
        public LocalizedString this[string name] => this[name, []];

        public LocalizedString this[string name, params object[] arguments] => new(name, string.Format(null, name, arguments).ToUpperInvariant());

        public IStringLocalizer Create(Type resourceSource) => this;

        public IStringLocalizer Create(string baseName, string location) => this;

        public IEnumerable<LocalizedString> GetAllStrings(bool includeParentCultures) => [];
    }

    [Fact]
    public async Task The_frameworks_messages_and_Prebinds_own_are_localised()
    {
        await using var site = Site.Of<EditNamed>((_, _) => $"<input name='Name'><select name='Color'><option>Red</select>").With(s =>
        {
            s.Options = options => options.MessageResource = typeof(Shouting);
            s.Setup = services => services.AddSingleton<IStringLocalizerFactory, Shouting>().AddRazorPages().AddDataAnnotationsLocalization();
        });

        var again = await (await site.OpenAsync()).FailAsync(("Color", "Blue"));

        Assert.Equal(["NEEDED", "THE VALUE CHOSEN FOR COLOR WAS NOT AMONG THE CHOICES."], again.Errors.Order());
    }
}
