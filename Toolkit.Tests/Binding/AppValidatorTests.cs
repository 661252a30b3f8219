using FluentValidation;
using FluentValidation.AspNetCore;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;

namespace Toolkit.Tests.Binding;

/// <summary>Whatever MVC would run on a <c>[BindProperty]</c> object runs on a <c>[BindOnto]</c> one.</summary>
public class AppValidatorTests
{
    public class PersonRules : AbstractValidator<Person>
    {
        public PersonRules()
        {
            RuleFor(person => person.Name).NotEqual("bad").WithMessage("Bad name");
            RuleFor(person => person.Address!.City).NotEqual("bad").WithMessage("Bad city").When(person => person.Address is not null);
            RuleFor(person => person).Must(person => person.Name != person.Language).WithMessage("Name is language");

            // No form has these. The first is broken in every row, the second once the name is long.
            RuleFor(person => person.Bio).NotEmpty().WithMessage("No bio");
            RuleFor(person => person.Logins).GreaterThan(0).When(person => person.Name.Length > 9).WithMessage("Log in first");
        }
    }

    public class OrderRules : AbstractValidator<Order>
    {
        public OrderRules() => RuleForEach(order => order.Lines).ChildRules(line =>
        {
            line.RuleFor(own => own.Text).MinimumLength(4).WithMessage("Short");
            line.RuleFor(own => own.Cost).GreaterThan(0).WithMessage("Free");
        });
    }

    [Theory]
    [InlineData(false, "Person.Name", "bad", "Person.Name", "Bad name")]
    [InlineData(true, "Person.Name", "bad", "Person.Name", "Bad name")]
    [InlineData(true, "Person.Address.City", "bad", "Person.Address.City", "Bad city")]
    [InlineData(true, "Person.Name", "de", "", "Name is language")]
    [InlineData(true, "Person.Name", "Ada Lovelace", "", "Log in first")]
    public async Task FluentValidation_refuses_what_the_post_breaks(bool strict, string field, string text, string key, string message)
    {
        await using var site = PersonSite().Strictly(strict);
        var before = site.Dump();

        var again = await (await site.OpenAsync()).Set(field, text).FailAsync();

        Assert.Equal((key, message, text), (Assert.Single(again.ErrorKeys), Assert.Single(again.Errors), again[field]));
        Assert.Equal(before, site.Dump());
    }

    [Theory]
    [InlineData("/Edit/1", 1)]
    [InlineData("/Edit", 3)]
    public async Task Rule_that_a_member_off_the_form_broke_before_does_not_block_it(string url, int id)
    {
        await using var site = PersonSite();

        await (await site.OpenAsync(url)).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person(id).Name);
    }

    [Fact]
    public async Task Rules_of_rows_hold_for_the_rows_that_the_post_touches()
    {
        await using var site = Site.Of<EditOrder>("Order").With(s => s.Setup = AddRules);
        var form = (await site.OpenAsync()).Set("Order.Lines[2].Text", "3").AddRow("Order.Lines", 7).Set("Order.Lines[7].Text", "4");

        var again = await form.FailAsync();
        await again.Set("Order.Lines[2].Text", "third").Set("Order.Lines[3].Text", "fourth").SaveAsync();

        Assert.Equal(["Order.Lines[2].Text", "Order.Lines[3].Text"], again.ErrorKeys.Order());
        Assert.Equal(["one", "two", "third", "fourth"], site.Lines().Select(line => line.Text));
    }

    public class OwnValidator : IObjectModelValidator
    {
        public void Validate(ActionContext actionContext, ValidationStateDictionary? validationState, string prefix, object? model)
        {
            if (model is Person { Name: "bad" })
            {
                actionContext.ModelState.AddModelError($"{prefix}.Name", "Bad name");
            }
        }
    }

    [Fact]
    public async Task Object_validator_of_the_apps_own_runs()
    {
        await using var site = PersonSite().With(s => s.Setup = services => services.AddSingleton<IObjectModelValidator, OwnValidator>());

        var again = await (await site.OpenAsync()).Set("Person.Name", "bad").FailAsync();

        Assert.Equal(("Person.Name", "Ada"), (Assert.Single(again.ErrorKeys), site.Person().Name));
    }

    [AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
    public sealed class NotBadAttribute : ValidationAttribute
    {
        public override bool IsValid(object? value) => value is not (Person { Name: "bad" } or Address { City: "bad" });
    }

    public class OnProperty : SavingPage
    {
        [FromDb, BindOnto, NotBad]
        public Person Person { get; set; } = default!;
    }

    public class OnParameter(Db db) : PageModel
    {
        public async Task<IActionResult> OnPostAsync([FromDb, BindOnto, NotBad] Person person) =>
            await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    public class Shipment
    {
        [NotBad]
        public Address To { get; set; } = new();
    }

    public class OnNested : SavingPage
    {
        [BindOnto]
        public Shipment Shipment { get; set; } = default!;
    }

    [Theory]
    [InlineData("property", "Person.Name")]
    [InlineData("parameter", "person.Name")]
    [InlineData("nested", "Shipment.To.City")]
    public async Task Attribute_on_the_member_that_holds_an_object_runs(string holder, string field)
    {
        await using var site = holder switch
        {
            "property" => Site.Of<OnProperty>((_, _) => $"<input name='{field}'>"),
            "parameter" => Site.Of<OnParameter>((_, _) => $"<input name='{field}'>"),
            _ => Site.Of<OnNested>((_, _) => $"<input name='{field}'>"),
        };

        var again = await (await site.OpenAsync()).Set(field, "bad").FailAsync();

        Assert.Equal("Ada", site.Person().Name);
        await again.Set(field, "good").SaveAsync();
    }

    private static Site PersonSite() =>
        Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}{html.TextBoxFor(m => m.Person.Address!.City)}")
            .With(site => site.Setup = AddRules);

    private static void AddRules(IServiceCollection services) => services.AddFluentValidationAutoValidation()
        .AddScoped<IValidator<Person>, PersonRules>().AddScoped<IValidator<Order>, OrderRules>();
}
