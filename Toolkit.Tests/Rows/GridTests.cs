namespace Toolkit.Tests.Rows;

/// <summary>A list of entities that belong to no parent.</summary>
public class GridTests
{
    public class Listing : SavingPage
    {
        [BindOnto]
        public List<Tag> Tags { get; set; } = [];

        [Preload]
        public Task<List<Tag>> LoadTags() => Db.Tags.OrderBy(tag => tag.Id).ToListAsync();
    }

    public class InArray : SavingPage
    {
        [BindOnto(Only = ["[]"])]
        public Tag[] Tags { get; set; } = [];

        [Preload]
        public Task<Tag[]> LoadTags() => Db.Tags.OrderBy(tag => tag.Id).ToArrayAsync();
    }

    public class ByHand(Db db) : PageModel
    {
        public List<Tag> Tags { get; set; } = [];

        public Task OnGetAsync() => this.BindOntoAsync(Tags = [.. db.Tags.OrderBy(tag => tag.Id)]);

        public async Task<IActionResult> OnPostAsync()
        {
            await OnGetAsync();
            return await this.TrySaveAsync(() => db.SaveChangesAsync()) ? Redirect("/Done") : Page();
        }
    }

    public class Sheet
    {
        public List<Tag> Tags { get; set; } = [];
    }

    public class Wrapped : SavingPage
    {
        [BindOnto(Prefix = "")]
        public Sheet Sheet { get; set; } = default!;

        [Preload]
        public Sheet LoadSheet() => new() { Tags = [.. Db.Tags.OrderBy(tag => tag.Id)] };
    }

    public static TheoryData<bool, string> Shapes => Modes.With("list", "array", "by hand", "wrapped");

    [Theory]
    [MemberData(nameof(Shapes))]
    public async Task Grid_edits_inserts_and_deletes_each_by_itself(bool strict, string shape)
    {
        await using var site = Start(shape).Strictly(strict);

        await (await site.OpenAsync("/Edit")).Set("Tags[2]._remove", "true").SaveAsync();
        Assert.Equal("a b d", Names(site));
        await (await site.OpenAsync("/Edit")).AddRow("Tags", 9).Set("Tags[9].Name", "e").SaveAsync();
        Assert.Equal("a b d e", Names(site));
        await (await site.OpenAsync("/Edit")).Set("Tags[1].Name", "B").SaveAsync();

        Assert.Equal("a B d e", Names(site));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public async Task Failed_post_stores_nothing_and_comes_back_whole(bool strict, string shape)
    {
        await using var site = Start(shape).Strictly(strict);
        var form = (await site.OpenAsync("/Edit")).Set("Tags[0].Name", "").Set("Tags[1]._remove", "true").AddRow("Tags", 9).Set("Tags[9].Name", "e");

        var again = await form.FailAsync();

        Assert.Equal(("Tags[0].Name", "a b c d"), (Assert.Single(again.ErrorKeys), Names(site)));
        site.Change(db => db.Tags.Single(tag => tag.Name == "c").Name = "C");
        await again.Set("Tags[0].Name", "A").SaveAsync();
        Assert.Equal("A C d e", Names(site));
    }

    [Fact]
    public async Task Two_editors_of_one_cell_conflict_and_changes_have_paths_from_the_list()
    {
        await using var site = Start("list");
        var form = (await site.OpenAsync("/Edit")).Set("Tags[1].Name", "mine");
        site.Change(db => db.Tags.Single(tag => tag.Name == "b").Name = "theirs");

        var again = await form.FailAsync();
        await again.SaveAsync();

        Assert.Contains("\"theirs\"", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal(("[1].Name", "a mine c d"), (Assert.Single(site.Probe.Changes!.Changes).Path, Names(site)));
    }

    public class WithSpareRow : Listing
    {
        [Preload]
        public static void AddSpare([FromModel] List<Tag> tags) => tags.Add(new Tag());
    }

    [Theory]
    [InlineData("e", "a b c d e")]
    [InlineData("", "a b c d")]
    public async Task Spare_row_of_a_hook_is_inserted_if_it_is_filled_in(string text, string expected)
    {
        await using var site = Site.Of<WithSpareRow>((page, _) => Rows(page.Tags));

        await (await site.OpenAsync("/Edit")).Set("Tags[4].Name", text).SaveAsync();

        Assert.Equal(expected, Names(site));
    }

    public class Untracked : SavingPage
    {
        [BindOnto]
        public List<Tag> Tags { get; set; } = [];

        [Preload]
        public Task<List<Tag>> LoadTags() => Db.Tags.AsNoTracking().ToListAsync();
    }

    [Theory]
    [InlineData("Tags[0].Name", "x")]
    [InlineData("Tags[0]._remove", "true")]
    public async Task Untracked_rows_throw_and_do_not_pass_for_saved(string field, string text)
    {
        await using var site = Site.Of<Untracked>((page, _) => Rows(page.Tags));
        var form = (await site.OpenAsync("/Edit")).Set(field, text);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => form.SubmitAsync());

        Assert.Contains("AsNoTracking", error.Message, StringComparison.Ordinal);
    }

    public class Entering : SavingPage
    {
        [BindOnto(Prefix = "")]
        public Sheet Sheet { get; set; } = default!;
    }

    [Theory]
    [InlineData(false, "a b c d e")]
    [InlineData(true, "a b c d copy of e")]
    public async Task Rows_of_a_new_object_are_inserted_unless_the_handler_adds_its_own(bool copies, string expected)
    {
        await using var site = Site.Of<Entering>((page, _) => Rows(page.Sheet.Tags));
        site.Probe.InHandler = !copies ? null : page => page.HttpContext.RequestServices.GetRequiredService<Db>()
            .AddRange(((Entering)page).Sheet.Tags.Select(tag => new Tag { Name = $"copy of {tag.Name}" }));

        await (await site.OpenAsync("/Edit")).AddRow("Tags", 0).Set("Tags[0].Name", "e").SaveAsync();

        Assert.Equal(expected, Names(site));
    }

    [IgnoreAntiforgeryToken]
    public class Api(Db db) : PageModel
    {
        [BindOnto(Sealed = false, Only = ["[]"])]
        public List<Tag> Tags { get; set; } = [];

        [Preload]
        public Task<List<Tag>> LoadTags() => db.Tags.ToListAsync();

        public async Task<IActionResult> OnPatchAsync() => await this.TrySaveAsync(db) ? new NoContentResult() : BadRequest();
    }

    [Theory]
    [InlineData("""[{"id":1},{"id":2,"name":"B"},{"name":"e"}]""", HttpStatusCode.NoContent, "a B e")]
    [InlineData("""{"tags":[]}""", HttpStatusCode.BadRequest, "a b c d")]
    public async Task Json_array_replaces_the_list(string json, HttpStatusCode status, string expected)
    {
        await using var site = Site.Of<Api>().Strictly();

        var reply = await site.Visitor.PatchAsync("/Edit", json);

        Assert.Equal((status, expected), (reply.Status, Names(site)));
    }

    private static Site Start(string shape) => shape switch
    {
        "list" => Site.Of<Listing>((page, _) => Rows(page.Tags)),
        "array" => Site.Of<InArray>((page, _) => Rows(page.Tags)),
        "by hand" => Site.Of<ByHand>((page, _) => Rows(page.Tags)),
        _ => Site.Of<Wrapped>((page, _) => Rows(page.Sheet.Tags)),
    };

    private static FormattableString Rows(IEnumerable<Tag> tags) => $"""
        {TestPages.Each(tags, (tag, i) => $"<input name='Tags[{i}].Name' value='{tag.Name}'><input type='checkbox' name='Tags[{i}]._remove' value='true'>")}
        <template><input name="Tags[*].Name"></template>
        """;

    private static string Names(Site site) => string.Join(' ', site.Read(db => db.Tags.OrderBy(tag => tag.Id).Select(tag => tag.Name).ToList()));
}
