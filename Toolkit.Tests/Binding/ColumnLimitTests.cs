using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>Limits that only the EF Core model declares.</summary>
public class ColumnLimitTests
{
    public class Label
    {
        public int Id { get; set; }

        public string Text { get; set; } = "old";

        public decimal Price { get; set; } = 1;

        public Frame Frame { get; set; } = new();
    }

    public class Frame
    {
        public string Tint { get; set; } = "red";
    }

    public class LabelForm
    {
        public string Text { get; set; } = "";
    }

    public class Mapped(Depot<Label> db) : PageModel
    {
        [FromDb]
        public Label Label { get; set; } = default!;

        [BindOnto(MapTo = nameof(Label))]
        public LabelForm Item { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    public class LabelMapper : IFormMapper<Label, LabelForm>
    {
        public LabelForm ToForm(Label entity) => new() { Text = entity.Text };

        public void Apply(LabelForm form, Label entity, ChangeSet changes) => entity.Text = form.Text;
    }

    [Theory]
    [InlineData("entity", "Item.Text", "sixsix", "five5", "Text can have at most 5 characters.")]
    [InlineData("entity", "Item.Text", "😀😀😀😀😀😀", "😀😀😀😀😀", "Text can have at most 5 characters.")]
    [InlineData("entity", "Item.Frame.Tint", "green", "blue", "Tint can have at most 4 characters.")]
    [InlineData("entity", "Item.Price", "1000", "999.99", "Price must be between -999.99 and 999.99.")]
    [InlineData("entity", "Item.Price", "-999.995", "-999.99", "Price must be between -999.99 and 999.99.")]
    [InlineData("by name", "Item.Text", "sixsix", "five5", "Text can have at most 5 characters.")]
    [InlineData("own mapper", "Item.Text", "sixsix", "five5", "Text can have at most 5 characters.")]
    public async Task Value_beyond_its_column_is_a_field_error_before_saving(string via, string field, string text, string fitting, string message)
    {
        var page = via == "entity" ? Site.Of<EditItem<Label>>((_, _) => $"<input name='{field}'>") : Site.Of<Mapped>((_, _) => $"<input name='{field}'>");
        page.Setup = via == "own mapper" ? services => services.AddSingleton<IFormMapper<Label, LabelForm>, LabelMapper>() : null;
        await using var site = Depots.Start(page, new() { Map = Map }, new Label());

        var again = await (await site.OpenAsync()).Set(field, text).FailAsync();

        Assert.Equal((field, message, text), (Assert.Single(again.ErrorKeys), Assert.Single(again.Errors), again[field]));
        Assert.Empty(site.Sql.Starting("UPDATE"));
        await again.Set(field, fitting).SaveAsync();
        Assert.Single(site.Sql.Starting("UPDATE"));
    }

    public class Parcel
    {
        public int Id { get; set; }

        public Frame From { get; set; } = new();

        public Frame To { get; set; } = new();

        public List<Frame> Stops { get; set; } = [];
    }

    [Theory]
    [InlineData("Item.From.Tint", 3)]
    [InlineData("Item.To.Tint", 6)]
    [InlineData("Item.Stops[0].Tint", 9)]
    public async Task Type_that_is_owned_twice_has_the_limit_of_each_place(string field, int most)
    {
        var setup = new DepotSetup<Parcel>
        {
            Map = model =>
            {
                model.Entity<Parcel>().OwnsOne(parcel => parcel.From).Property(frame => frame.Tint).HasMaxLength(3);
                model.Entity<Parcel>().OwnsOne(parcel => parcel.To).Property(frame => frame.Tint).HasMaxLength(6);
                var stops = model.Entity<Parcel>().OwnsMany(parcel => parcel.Stops);
                stops.HasKey("Id");
                stops.Property(frame => frame.Tint).HasMaxLength(9);
            },
        };
        await using var site = Depots.Start(setup, _ => $"<input name='{field}'>", new Parcel { Stops = [new Frame()] });

        var again = await (await site.OpenAsync()).Set(field, new string('x', most + 1)).FailAsync();
        await again.Set(field, new string('x', most)).SaveAsync();

        Assert.Equal($"Tint can have at most {most} characters.", Assert.Single(again.Errors));
        var stored = site.All<Parcel>().Single();
        Assert.Contains(new string('x', most), new[] { stored.From.Tint, stored.To.Tint, stored.Stops[0].Tint });
    }

    private static void Map(ModelBuilder model)
    {
        model.Entity<Label>().Property(label => label.Text).HasMaxLength(5);
        model.Entity<Label>().Property(label => label.Price).HasPrecision(5, 2);
        model.Entity<Label>().ComplexProperty(label => label.Frame).Property(frame => frame.Tint).HasMaxLength(4);
    }
}
