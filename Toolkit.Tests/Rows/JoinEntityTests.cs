using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Rows;

/// <summary>Checkboxes whose values are the keys at the far side of a join entity.</summary>
public class JoinEntityTests
{
    public class Teacher
    {
        public int Id { get; set; }

        public string Name { get; set; } = "Kim";

        public List<Assignment> Assignments { get; set; } = [];

        public List<Booking> Bookings { get; set; } = [];
    }

    public class Subject
    {
        [System.ComponentModel.DataAnnotations.Schema.DatabaseGenerated(System.ComponentModel.DataAnnotations.Schema.DatabaseGeneratedOption.None)]
        public int Id { get; set; }

        public List<Assignment> Assignments { get; set; } = [];
    }

    [PrimaryKey(nameof(TeacherId), nameof(SubjectId))]
    public class Assignment
    {
        public int TeacherId { get; set; }

        public int SubjectId { get; set; }

        public Subject Subject { get; set; } = null!;

        public int Hours { get; set; } = 1;
    }

    public class Booking
    {
        public int Id { get; set; }

        public int TeacherId { get; set; }

        public int SubjectId { get; set; }

        public Subject Subject { get; set; } = null!;

        public int Hours { get; set; } = 1;
    }

    public static TheoryData<bool, string> Joins => Modes.With("Assignments", "Bookings");

    [Theory]
    [MemberData(nameof(Joins))]
    public async Task Ticks_link_and_unlink_and_rows_that_stay_keep_their_payload(bool strict, string join)
    {
        await using var site = Start(join, strict);
        var form = (await site.OpenAsync()).Set($"Item.{join}", "20", "30");

        var again = await form.Set("Item.Name", "").SubmitToAsync("/Edit/1?plain=true");
        Assert.Equal(("10:5 20:6", "20,30"), (Stored(site, join), again[$"Item.{join}"]));
        (await again.Set("Item.Name", "Lee").SubmitToAsync("/Edit/1")).AssertSaved();

        Assert.Equal("20:6 30:1", Stored(site, join));
    }

    [Theory]
    [MemberData(nameof(Joins))]
    public async Task Two_editors_ticks_merge_and_a_new_row_gets_its_links(bool strict, string join)
    {
        await using var site = Start(join, strict);
        var mine = (await site.OpenAsync()).Set($"Item.{join}");
        await (await site.OpenAsync()).Set($"Item.{join}", "10", "20", "30").SaveAsync();

        await mine.SaveAsync();
        await (await site.OpenAsync("/Edit")).Set($"Item.{join}", "10").SaveAsync();

        Assert.Equal(("30:1", "10:1"), (Stored(site, join), Stored(site, join, teacher: 2)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Boxes_with_the_rows_own_keys_are_not_taken_for_links(bool strict)
    {
        var page = Site.Of<EditItem<Teacher>>((_, _) =>
            $"{TestPages.Each([1, 2], (key, _) => $"<input type='checkbox' name='Item.Bookings' value='{key}' checked>")}");
        await using var site = Start(page, strict);

        var form = await site.OpenAsync();

        Assert.Equal(2, form.Document.QuerySelectorAll("[type=checkbox][disabled]").Length);
    }

    public class TeacherForm
    {
        public List<int> SubjectIds { get; set; } = [];
    }

    public class Mapped(Depot<Teacher> db) : PageModel
    {
        [FromDb]
        public Teacher Teacher { get; set; } = default!;

        [BindOnto(MapTo = nameof(Teacher))]
        public TeacherForm Input { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    [Fact]
    public async Task Form_objects_list_of_keys_links_too()
    {
        await using var site = Start(Site.Of<Mapped>((page, _) => Boxes("Input.SubjectIds", page.Input.SubjectIds)), strict: true);

        await (await site.OpenAsync()).Set("Input.SubjectIds", "20", "30").SaveAsync();

        Assert.Equal("20:6 30:1", Stored(site, "Assignments"));
    }

    private static Site Start(string join, bool strict) => Start(
        Site.Of<EditItem<Teacher>>((page, html) => $"{html.TextBoxFor(m => m.Item.Name)}{TestPages.Encode(() => Boxes(
            $"Item.{join}",
            join == "Bookings" ? page.Item.Bookings.Select(row => row.SubjectId) : page.Item.Assignments.Select(row => row.SubjectId)))()}"),
        strict);

    private static Site Start(Site page, bool strict)
    {
        Subject[] subjects = [new() { Id = 10 }, new() { Id = 20 }];
        var site = Depots.Start(page, new(), strict, new Teacher
        {
            Assignments = [new() { Subject = subjects[0], Hours = 5 }, new() { Subject = subjects[1], Hours = 6 }],
            Bookings = [new() { Subject = subjects[0], Hours = 5 }, new() { Subject = subjects[1], Hours = 6 }],
        });
        site.In<Teacher>(db => db.Add(new Subject { Id = 30 }));
        return site;
    }

    private static FormattableString Boxes(string name, IEnumerable<int> ticked) => $"{TestPages.Each(
        [10, 20, 30], (key, _) => $"<input type='checkbox' name='{name}' value='{key}' {(ticked.Contains(key) ? "checked" : "")}>")}";

    private static string Stored(Site site, string join, int teacher = 1)
    {
        var stored = site.All<Teacher>(join).Single(own => own.Id == teacher);
        var rows = stored.Assignments.Select(row => $"{row.SubjectId}:{row.Hours}").Concat(stored.Bookings.Select(row => $"{row.SubjectId}:{row.Hours}"));
        return string.Join(' ', rows.Order());
    }
}
