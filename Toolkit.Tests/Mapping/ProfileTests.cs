using AutoMapper;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Mapping;

/// <summary>AutoMapper profiles as apps have written them.</summary>
public class ProfileTests
{
    public class Cart
    {
        private readonly List<Ware> _content = [];

        public int Id { get; set; }

        public string Name { get; set; } = "old";

        public int Total { get; set; } = 3;

        [Microsoft.AspNetCore.Mvc.ModelBinding.BindNever]
        public string Editor { get; set; } = "ada";

        public string Code { get; set; } = " c1 ";

        public List<Ware> Wares => _content;
    }

    public class Ware
    {
        public int Id { get; set; }

        public int CartId { get; set; }

        public int Price { get; set; }

        public string Batch { get; set; } = "";
    }

    public class CartForm<TRow>
    {
        public string Name { get; set; } = "";

        public string Code { get; set; } = "";

        public List<TRow> Wares { get; set; } = [];
    }

    public class Keyless
    {
        public int Price { get; set; }
    }

    public class Keyed : Keyless
    {
        public int Id { get; set; }
    }

    public class Renamed : Keyless
    {
        public int Number { get; set; }
    }

    public class Editing<TRow>(Depot<Cart> db) : PageModel
    {
        [FromDb]
        public Cart Cart { get; set; } = default!;

        [BindOnto(MapTo = nameof(Cart))]
        public CartForm<TRow> Input { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    public class CurrentUser(IHttpContextAccessor accessor) : IValueResolver<CartForm<Keyed>, Cart, string>
    {
        public string Resolve(CartForm<Keyed> source, Cart destination, string destMember, ResolutionContext context) =>
            accessor.HttpContext!.User.Identity!.Name!;
    }

    [Fact]
    public async Task Rows_that_AfterMap_sorts_are_paired_by_key_under_any_name()
    {
        await CheckAsync<Keyed>();
        await CheckAsync<Renamed>();

        static async Task CheckAsync<TRow>()
            where TRow : Keyless
        {
            await using var site = Start<TRow>(forth => forth.AfterMap((_, form) => form.Wares.Sort((a, b) => b.Price - a.Price)));

            await (await site.OpenAsync()).Set("Input.Wares[0]._remove", "true").SaveAsync();

            Assert.Equal("old 3 ada 1:1a", Stored(site));
        }
    }

    [Fact]
    public void Keyless_rows_whose_order_cannot_be_trusted_stop_start_up()
    {
        var error = Assert.Throws<InvalidOperationException>(() => Start<Keyless>(forth => forth.AfterMap((_, form) => form.Wares.Reverse())));

        Assert.Contains("`Keyless` needs the entity's key", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Collection_in_a_field_of_another_name_is_left_alone_and_can_gain_rows()
    {
        await using var site = Start<Keyless>();

        await (await site.OpenAsync()).Set("Input.Name", "new").SaveAsync();
        Assert.Equal("new 3 ada 1:1a 2:2b", Stored(site));
        await (await site.OpenAsync()).AddRow("Input.Wares", 5).Set("Input.Wares[5].Price", "7").SaveAsync();

        Assert.Equal("new 3 ada 1:1a 2:2b 3:7", Stored(site));
    }

    [Theory]
    [InlineData("Input.Name", "new", "new 3 bob 1:1a 2:2b")]
    [InlineData("Input.Wares[0].Price", "5", "old 7 bob 1:5a 2:2b")]
    [InlineData("Input.Wares[0]._remove", "true", "old 2 bob 2:2b")]
    [InlineData("Input.Name", "old", "old 3 ada 1:1a 2:2b")]
    public async Task Stamps_and_totals_follow_any_change_and_untouched_members_stay_exact(string field, string text, string expected)
    {
        await using var site = Start<Keyed>(back: back => back
            .ForMember(cart => cart.Editor, map => map.MapFrom<CurrentUser>())
            .ForMember(cart => cart.Code, map => map.MapFrom((form, _) => form.Code.Trim()))
            .ForMember(cart => cart.Total, map => map.MapFrom(form => form.Wares.Sum(ware => ware.Price))));

        await (await site.NewVisitor("bob").OpenAsync("/Edit/1")).Set(field, text).SaveAsync();

        Assert.Equal((expected, " c1 "), (Stored(site), site.All<Cart>().Single().Code));
    }

    [Theory]
    [InlineData("Input.Code", false)]
    [InlineData("Input.Code", true)]
    [InlineData("Input.Wares[0].Price", true)]
    public async Task Edit_of_a_member_that_maps_one_way_is_refused(string field, bool hasAfterMap)
    {
        await using var site = Start<Keyed>(back: back =>
        {
            back.ForMember(cart => cart.Code, map => map.Ignore()).ForMember(cart => cart.Wares, map => map.Ignore());
            _ = hasAfterMap ? back.AfterMap((form, cart) => cart.Name = form.Name) : back;
        });
        var form = await site.OpenAsync();

        var again = await form.Set("Input.Name", "new").Set(field, "9").FailAsync();

        Assert.Contains("cannot be changed here", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal("old 3 ada 1:1a 2:2b", Stored(site));
        Assert.Equal(!hasAfterMap, form.Document.QuerySelector($"[name='{field}']")!.HasAttribute("readonly"));
    }

    [Fact]
    public async Task Member_that_only_AfterMap_carries_back_is_stored()
    {
        await using var site = Start<Keyed>(back: back =>
            back.ForMember(cart => cart.Code, map => map.Ignore()).AfterMap((form, cart) => cart.Code = form.Code));

        await (await site.OpenAsync()).Set("Input.Code", "c2").SaveAsync();

        Assert.Equal("c2", site.All<Cart>().Single().Code);
    }

    [Fact]
    public async Task Projection_leaves_the_pair_to_the_built_in_mapper()
    {
        await using var site = Start<Keyed>(mapper =>
        {
            mapper.CreateProjection<Cart, CartForm<Keyed>>();
            mapper.CreateProjection<Ware, Keyed>();
        });

        await (await site.OpenAsync()).Set("Input.Name", "new").SaveAsync();

        Assert.Equal("new 3 ada 1:1a 2:2b", Stored(site));
    }

    private static Site Start<TRow>(
        Action<IMappingExpression<Cart, CartForm<TRow>>>? forth = null, Action<IMappingExpression<CartForm<TRow>, Cart>>? back = null)
        where TRow : Keyless => Start<TRow>(mapper =>
        {
            mapper.CreateMap<Ware, Keyless>().ReverseMap();
            mapper.CreateMap<Ware, Keyed>().ReverseMap();
            mapper.CreateMap<Ware, Renamed>().ForMember(row => row.Number, map => map.MapFrom(ware => ware.Id)).ReverseMap();
            var there = mapper.CreateMap<Cart, CartForm<TRow>>();
            var home = mapper.CreateMap<CartForm<TRow>, Cart>();
            forth?.Invoke(there);
            back?.Invoke(home);
        });

    private static Site Start<TRow>(Action<IMapperConfigurationExpression> profile)
        where TRow : Keyless
    {
        var page = Site.Of<Editing<TRow>>((page, html) => $"""
            {html.TextBoxFor(m => m.Input.Name)}{html.TextBoxFor(m => m.Input.Code)}
            {TestPages.Each(page.Input.Wares, (row, i) =>
                $"<input name='Input.Wares[{i}].Price' value='{row.Price}'><input type='checkbox' name='Input.Wares[{i}]._remove' value='true'>")}
            <template><input name="Input.Wares[*].Price"></template>
            """);
        page.Setup = services => services.AddTransient<CurrentUser>().AddAutoMapper(profile).AddRazorPages().AddPrebindAutoMapper();
        var setup = new DepotSetup<Cart>
        {
            Map = model =>
            {
                model.Entity<Cart>().HasMany(cart => cart.Wares).WithOne();
                model.Entity<Cart>().Navigation(cart => cart.Wares).HasField("_content");
            },
        };
        return Depots.Start(page, setup, new Cart { Wares = { new() { Price = 1, Batch = "a" }, new() { Price = 2, Batch = "b" } } });
    }

    private static string Stored(Site site)
    {
        var cart = site.All<Cart>("Wares").Single();
        var wares = cart.Wares.OrderBy(ware => ware.Id).Select(ware => $"{ware.Id}:{ware.Price}{ware.Batch}");
        return $"{cart.Name} {cart.Total} {cart.Editor} {string.Join(' ', wares)}";
    }
}
