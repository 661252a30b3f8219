using AutoMapper;
using static Toolkit.Tests.Binding.RuleTests;

namespace Toolkit.Tests.Mapping;

public class AutoMapperTests : MappingBehaviours
{
    public class Renamed
    {
        public string Town { get; set; } = "";

        public string Shout { get; set; } = "";

        public string Role { get; set; } = "";

        public string Born { get; set; } = "";
    }

    public class Sorted
    {
        public List<KeyedLine> Items { get; set; } = [];
    }

    public class KeyedLine : LineForm
    {
        public int Id { get; set; }
    }

    public class Recursive
    {
        public List<Recursive> Children { get; set; } = [];
    }

    public class Open
    {
        public Dictionary<string, object> Bag { get; set; } = [];
    }

    public record OneWay(string Name);

    public class Lowering : IValueResolver<Renamed, Person, string?>
    {
        public string Resolve(Renamed source, Person destination, string? destMember, ResolutionContext context) =>
            $"{source.Shout.ToLowerInvariant()}-{destination.Id}";
    }

    public class YearConverter : IValueConverter<string, DateTime?>
    {
        public DateTime? Convert(string sourceMember, ResolutionContext context) => new DateTime(int.Parse(sourceMember, null), 1, 1);
    }

    public class Profiles : Profile
    {
        public Profiles()
        {
            CreateMap<Person, PersonForm>()
                .ForMember(form => form.TagIds, map => map.MapFrom(person => person.Tags.Select(tag => tag.Id))).ReverseMap()
                .ForMember(person => person.Tags, map => map.MapFrom(form => form.TagIds.Select(id => new Tag { Id = id })));
            CreateMap<Country, CountryForm>().ReverseMap();
            CreateMap<Person, LinkingForm>().ReverseMap();
            CreateMap<Country, KeyedCountry>().ReverseMap();
            CreateMap<Account, AccountForm>().ReverseMap();
            CreateMap<Order, OrderForm>().ReverseMap();
            CreateMap<Line, LineForm>().ReverseMap();
            CreateMap<CheckedPaper, PaperForm>().ReverseMap();
            CreateMap<Account, LossyForm>()
                .ForMember(form => form.FullName, map => map.MapFrom(account => account.First + " " + account.Last))
                .ForMember(form => form.Euros, map => map.MapFrom(account => account.Cents / 100))
                .ForMember(form => form.Day, map => map.MapFrom(account => DateOnly.FromDateTime(account.Opened)))
                .ReverseMap()
                .ForMember(account => account.First, map => map.MapFrom((form, _) => form.FullName.Split(' ', 2)[0]))
                .ForMember(account => account.Last, map => map.MapFrom((form, _) => form.FullName.Split(' ', 2)[1]))
                .ForMember(account => account.Cents, map => map.MapFrom(form => form.Euros * 100L))
                .ForMember(account => account.Opened, map => map.MapFrom(form => form.Day.ToDateTime(TimeOnly.MinValue)));
            CreateMap<Person, Renamed>()
                .ForMember(form => form.Town, map => map.MapFrom(person => person.Address!.City))
                .ForMember(form => form.Shout, map => map.MapFrom(person => person.Country!.Name.ToUpperInvariant()))
                .ForMember(form => form.Born, map => map.MapFrom(person => $"{person.Born!.Value.Year}"));
            CreateMap<Renamed, Person>()
                .ForPath(person => person.Address!.City, map => map.MapFrom(form => form.Town))
                .ForMember(person => person.Language, map => map.MapFrom<Lowering>())
                .ForMember(person => person.Secret, map => map.MapFrom(form => form.Shout + "!"))
                .ForMember(person => person.Born, map => map.ConvertUsing(new YearConverter()))
                .ForMember(person => person.Role, map => map.Ignore());
            CreateMap<Order, Sorted>()
                .ForMember(form => form.Items, map => map.MapFrom(order => order.Lines.OrderByDescending(line => line.Quantity)));
            CreateMap<Sorted, Order>().ForMember(order => order.Lines, map => map.MapFrom(form => form.Items));
            CreateMap<Line, KeyedLine>().ReverseMap();
            CreateMap<Person, Recursive>().ReverseMap();
            CreateMap<Person, Open>().ReverseMap();
            CreateMap<Person, OneWay>();
        }
    }

    [Theory]
    [InlineData("Input.Count", "1", "Mary Ann|Smith|12345|1")]
    [InlineData("Input.Euros", "7", "Mary Ann|Smith|700|42")]
    [InlineData("Input.FullName", "Mary Ann Jones", "Mary|Ann Jones|12345|42")]
    public async Task Lossy_mapping_leaves_untouched_members_exact(string field, string text, string expected)
    {
        await using var site = Start<Account, LossyForm>((_, html) => $"{html.EditorFor(m => m.Input)}");

        await (await site.OpenAsync()).Set(field, text).SaveAsync();

        var account = site.Read(db => db.Accounts.Single());
        Assert.Equal((expected, Db.Moment), ($"{account.First}|{account.Last}|{account.Cents}|{account.Count}", account.Opened));
    }

    [Fact]
    public async Task Paths_resolvers_converters_and_Ignore_of_the_profile_count()
    {
        await using var site = Start<Person, Renamed>((_, html) => $"{html.EditorFor(m => m.Input)}");
        var form = await site.OpenAsync();
        Assert.Equal("CHILE", form["Input.Shout"]);

        await form.Set("Input.Town", "Rome").Set("Input.Shout", "HEY").Set("Input.Role", "admin").Set("Input.Born", "1999").SaveAsync();

        Assert.Equivalent(new
        {
            Address = new { City = "Rome", Zip = "0150" },
            Language = "hey-1",
            Role = "user",
            Secret = "s3cret",
            Born = new { Year = 1999 }
        }, site.Person());
    }

    [Fact]
    public async Task Rows_that_the_profile_sorts_are_found_by_key()
    {
        await using var site = Start<Order, Sorted>((_, html) => $"{html.TextBoxFor(m => m.Input.Items[0].Text)}");

        await (await site.OpenAsync()).Set("Input.Items[0].Text", "THREE").SaveAsync();

        Assert.Equal(["one", "two", "THREE"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public void Recursive_open_ended_and_one_way_maps_stop_start_up()
    {
        Assert.Contains("`Recursive.Children` makes the form recursive", ErrorOf<Mapped<Person, Recursive>>(site => site.Setup = AddMapper));
        Assert.Contains("`Open.Bag` is open-ended", ErrorOf<Mapped<Person, Open>>(site => site.Setup = AddMapper));
        Assert.Contains("no map from `OneWay` to `Person`", ErrorOf<Mapped<Person, OneWay>>(site => site.Setup = AddMapper));
    }

    [Fact]
    public void Core_package_does_not_reference_AutoMapper() =>
        Assert.DoesNotContain(typeof(ModelBag).Assembly.GetReferencedAssemblies(), assembly =>
            assembly.Name!.Contains("AutoMapper", StringComparison.Ordinal));

    protected override void AddMapper(IServiceCollection services) =>
        services.AddTransient<Lowering>().AddAutoMapper(mapper => mapper.AddProfile<Profiles>()).AddRazorPages().AddPrebindAutoMapper();
}
