using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Toolkit.Tests.Security;

/// <summary>Only a stored row's own untouched values may go unchecked, whatever the client leaves out.</summary>
public class WholeValidationTests
{
    public class EditMember : SavingPage
    {
        [FromDb(CreateIfNoKey = true), BindOnto]
        public Member Member { get; set; } = default!;

        public Task<IActionResult> OnPostPublishAsync(ChangeSet changes) => OnPostAsync(changes);
    }

    [Fact]
    public async Task Partial_post_of_a_new_entity_is_checked_whole()
    {
        await using var site = Site.Of<EditMember>((_, html) =>
            $"{html.EditorFor(m => m.Member.Name)}{html.EditorFor(m => m.Member.Email)}{html.EditorFor(m => m.Member.Terms)}");
        var before = site.Dump();

        var reply = await (await site.OpenAsync("/Edit")).SubmitOnlyAsync("/Edit", ("Member.Name", "Cy"));

        Assert.Equal(["Member.Email", "Member.Terms"], reply.ErrorKeys.Order());
        Assert.Equal(("Cy", before), (reply["Member.Name"], site.Dump()));
    }

    [Theory]
    [InlineData("/Edit/1", "Member.Name", "")]
    [InlineData("/Edit/1?handler=Publish", "Member.Name", "Member.Motto")]
    [InlineData("/Edit/1", "Member.Email", "Member.EmailAgain")]
    public async Task Partial_post_of_a_stored_row_meets_handler_rules_and_rules_that_span_fields(string url, string field, string errors)
    {
        await using var site = Site.Of<EditMember>((_, html) => $"""
            {html.EditorFor(m => m.Member.Name)}{html.EditorFor(m => m.Member.Email)}{html.EditorFor(m => m.Member.EmailAgain)}
            {html.EditorFor(m => m.Member.Motto)}<button formaction="?handler=Publish"></button>
            """);
        var before = site.Dump();

        var reply = await (await site.OpenAsync()).SubmitOnlyAsync(url, (field, "new"));

        Assert.Equal((errors, errors == ""), (string.Join(',', reply.ErrorKeys), site.Dump() != before));
    }

    [Fact]
    public async Task Member_that_no_column_holds_is_checked_on_a_stored_row_too()
    {
        await using var site = Site.Of<EditMember>((_, html) => $"{html.EditorFor(m => m.Member.Name)}{html.EditorFor(m => m.Member.Terms)}");

        var reply = await (await site.OpenAsync()).SubmitOnlyAsync("/Edit/1", ("Member.Name", "Cy"));

        Assert.Equal(("Member.Terms", "Meg"), (Assert.Single(reply.ErrorKeys), site.Read(db => db.Members.Single().Name)));
    }

    [Fact]
    public async Task Object_that_a_partial_post_creates_on_a_stored_row_is_checked_whole()
    {
        await using var site = Site.Of<EditPerson>("Person");

        var reply = await (await site.OpenAsync("/Edit/2")).SubmitOnlyAsync("/Edit/2", ("Person.Address.Street", "Elm"));

        Assert.Equal("Person.Address.City", Assert.Single(reply.ErrorKeys));
        Assert.Null(site.Person(2).Address);
    }

    public class Answer
    {
        public int Id { get; set; }

        [Required]
        public string? Text { get; set; }
    }

    public class Survey : IValidatableObject
    {
        public string Title { get; set; } = "";

        public bool Agrees { get; set; }

        public List<Answer> Answers { get; set; } = [];

        [Required]
        public Address? Address { get; set; }

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => Agrees ? [] : [new("Please agree.")];
    }

    public class NewSurvey : SavingPage
    {
        [BindOnto]
        public Survey Survey { get; set; } = default!;
    }

    public class LoadedSurvey : NewSurvey
    {
        [Preload]
        public static Survey LoadSurvey() => new() { Answers = [new() { Id = 1 }] };
    }

    [Theory]
    [InlineData("<input name='Survey.Title'>", "Survey.Title")]
    [InlineData("<input type='checkbox' name='Survey.Agrees' value='true'>", "")]
    [InlineData("<input name='Survey.Answers[0].Text'>", "Survey.Answers[0].Text")]
    [InlineData("<input name='Survey.Address.City'>", "Survey.Address")]
    public async Task Form_object_from_a_hook_is_checked_whole_though_the_post_covers_nothing(string markup, string errorKey)
    {
        await using var site = Site.Of<LoadedSurvey>((_, html) => $"{html.Raw(markup)}");

        var reply = await (await site.OpenAsync()).SubmitOnlyAsync("/Edit/1");

        Assert.Equal(errorKey, Assert.Single(reply.ErrorKeys));
    }

    [Fact]
    public async Task Blank_form_object_is_not_made_valid_by_covering_nothing()
    {
        await using var site = Site.Of<NewSurvey>((_, html) => $"{html.EditorFor(m => m.Survey.Title)}");

        Assert.Equal(["Survey.Title"], (await (await site.OpenAsync()).SubmitOnlyAsync("/Edit/1")).ErrorKeys);
    }

    public class MemberForm
    {
        public string? Name { get; set; }

        [StringLength(3)]
        public string? Email { get; set; }

        [FormOnly, Required]
        public string? Reason { get; set; }
    }

    public class EditMemberForm : SavingPage
    {
        [FromDb]
        public Member Member { get; set; } = default!;

        [BindOnto(MapTo = nameof(Member))]
        public MemberForm Input { get; set; } = default!;
    }

    [Fact]
    public async Task Mapped_form_leaves_only_the_entitys_values_unchecked()
    {
        await using var site = Site.Of<EditMemberForm>((_, html) => $"{html.EditorFor(m => m.Input)}");

        var reply = await (await site.OpenAsync()).SubmitOnlyAsync("/Edit/1", ("Input.Name", "Cy"));

        Assert.Equal(("Input.Reason", "Meg"), (Assert.Single(reply.ErrorKeys), site.Read(db => db.Members.Single().Name)));
    }

    public class EditClub : SavingPage
    {
        [FromDb(Include = ["Rooms"]), BindOnto]
        public Club Club { get; set; } = default!;

        public Task<IActionResult> OnPostPublishAsync(ChangeSet changes) => OnPostAsync(changes);
    }

    [Theory]
    [InlineData("/Edit/1", "")]
    [InlineData("/Edit/1?handler=Publish", "Club.Rooms[0].Exit")]
    public async Task Untouched_stored_row_meets_the_handlers_rules_and_no_others(string url, string errors)
    {
        await using var site = Site.Of<EditClub>((_, html) =>
            $"{html.EditorFor(m => m.Club.Rooms[0].Name)}{html.EditorFor(m => m.Club.Rooms[0].Exit)}<button formaction='?handler=Publish'></button>");
        site.Change(db => db.Set<Room>().Single().Name = "NOT VALID");

        Assert.Equal(errors, string.Join(',', (await (await site.OpenAsync()).SubmitToAsync(url)).ErrorKeys));
    }

    [Theory]
    [InlineData("/Edit")]
    [InlineData("/Edit/1")]
    public async Task BindRequired_refuses_radios_with_none_chosen_as_MVC_does(string url)
    {
        await using var site = Site.Of<EditMember>((_, html) =>
            $"{html.EditorFor(m => m.Member.Name)}<input name='Member.Email' value='e'><input type='radio' name='Member.Shirt' value='Red'>");
        var before = site.Dump();

        var again = await (await site.OpenAsync(url)).Set("Member.Name", "Cy").FailAsync();

        Assert.Equal(("A value for the 'Shirt' parameter or property was not provided.", before), (Assert.Single(again.Errors), site.Dump()));
        await again.Set("Member.Shirt", "Red").SaveAsync();
        Assert.Equal(Color.Red, site.Read(db => db.Members.Single(member => member.Name == "Cy").Shirt));
    }

    public record Poll([BindRequired] int Score, [BindRequired] bool Again, [BindRequired] List<int> Days);

    public class EditPoll : SavingPage
    {
        [BindOnto]
        public Poll Poll { get; set; } = default!;
    }

    [Theory]
    [InlineData("Poll.Score")]
    [InlineData("Poll.Again")]
    [InlineData("Poll.Days")]
    public async Task BindRequired_refuses_any_control_that_posts_nothing(string name)
    {
        await using var site = Site.Of<EditPoll>((_, html) =>
            $"<input name='Poll.Score' value='1'>{html.CheckBoxFor(m => m.Poll.Again)}<input type='checkbox' name='Poll.Days' value='1' checked>");
        var form = await site.OpenAsync();

        await form.SaveAsync();

        Assert.Equal([name], (await form.FailAsync((name, null))).ErrorKeys);
    }

    public class Basket
    {
        [MinLength(1)]
        public List<Answer> Answers { get; set; } = [];
    }

    [IgnoreAntiforgeryToken]
    public class Api(Db db) : PageModel
    {
        public Task OnPatchOrderAsync([FromDb, BindOnto(Sealed = false, Only = ["Lines"])] Order order) => this.TrySaveAsync(db);

        public Task OnPatchPersonAsync([FromDb, BindOnto(Sealed = false, Only = ["Address"])] Person person) => this.TrySaveAsync(db);

        public Task OnPatchMemberAsync([FromDb, BindOnto(Sealed = false, Only = ["Email", "EmailAgain"])] Member member) => this.TrySaveAsync(db);

        public Task OnPatchPublishAsync([FromDb, BindOnto(Sealed = false, Only = ["Rooms"])] Club club) => this.TrySaveAsync(db);

        public Task OnPatchBasketAsync([BindOnto(Sealed = false, Only = ["Answers"])] Basket basket) => this.TrySaveAsync(db);
    }

    [Theory]
    [InlineData("/Edit/1?handler=Order", """{"lines":[{}]}""", "$.lines[0].text")]
    [InlineData("/Edit/1?handler=Order", """{"lines":[{"id":2},{"text":"a","parts":[{}]}]}""", "$.lines[1].parts[0].name")]
    [InlineData("/Edit/2?handler=Person", """{"address":{"street":"Elm"}}""", "$.address.city")]
    [InlineData("/Edit/2?handler=Person", """{"address":{}}""", "$.address.city")]
    [InlineData("/Edit/1?handler=Member", """{"email":"new"}""", "$.emailAgain")]
    [InlineData("/Edit/1?handler=Publish", "{}", "$.rooms[0].exit")]
    [InlineData("/Edit?handler=Basket", """{"answers":[]}""", "nswers")]
    [InlineData("/Edit?handler=Basket", "{}", "nswers")]
    public async Task JSON_is_checked_for_what_it_leaves_out(string url, string json, string place)
    {
        await using var site = Site.Of<Api>();
        var before = site.Dump();

        var reply = await site.Visitor.PatchAsync(url, json);

        Assert.Equal((HttpStatusCode.BadRequest, before), (reply.Status, site.Dump()));
        Assert.Contains($"{place}\":[", reply.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Unsealed_form_adds_no_row_without_its_required_field()
    {
        await using var site = Site.Of<Api>();

        await site.Visitor.SendAsync(HttpMethod.Patch, "/Edit/1?handler=Order", new FormUrlEncodedContent([new("Lines[7].Quantity", "2")]));

        Assert.Equal(3, site.Lines().Count);
    }
}
