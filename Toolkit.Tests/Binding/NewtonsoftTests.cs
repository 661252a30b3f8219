using Newtonsoft.Json;
using Newtonsoft.Json.Serialization;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>With <c>AddNewtonsoftJson</c>, a JSON body has that library's names.</summary>
public class NewtonsoftTests
{
    public class Ticket
    {
        public int Id { get; set; }

        [JsonProperty("headline")]
        public string Title { get; set; } = "old";

        public Color TagColor { get; set; }

        [JsonIgnore]
        public string Owner { get; set; } = "ada";

        [JsonConverter(typeof(Newtonsoft.Json.Converters.UnixDateTimeConverter))]
        public DateTime? Due { get; set; }
    }

    [IgnoreAntiforgeryToken]
    public class Api(Depot<Ticket> db) : PageModel
    {
        [FromDb, BindOnto(Sealed = false, Only = ["Title", "TagColor", "Owner", "Due"])]
        public Ticket Ticket { get; set; } = default!;

        public async Task<IActionResult> OnPatchAsync() => await this.TrySaveAsync(db) ? new NoContentResult() : BadRequest();
    }

    [Theory]
    [InlineData("""{"headline":"new"}""", HttpStatusCode.NoContent, "new Red ada")]
    [InlineData("""{"tag_color":"Blue"}""", HttpStatusCode.NoContent, "old Blue ada")]
    [InlineData("""{"owner":"eve"}""", HttpStatusCode.NoContent, "old Red ada")]
    [InlineData("""{"headline":"new","due":"2030-01-01T00:00:00Z"}""", HttpStatusCode.BadRequest, "old Red ada")]
    public async Task Names_are_honoured_and_a_converted_member_is_refused(string json, HttpStatusCode status, string expected)
    {
        var page = Site.Of<Api>();
        page.Setup = services => services.AddRazorPages().AddNewtonsoftJson(options =>
            options.SerializerSettings.ContractResolver = new DefaultContractResolver { NamingStrategy = new SnakeCaseNamingStrategy() });
        await using var site = Depots.Start(page, new(), new Ticket());

        var reply = await site.Visitor.PatchAsync("/Edit/1", json);

        var ticket = site.All<Ticket>().Single();
        Assert.Equal((status, expected), (reply.Status, $"{ticket.Title} {ticket.TagColor} {ticket.Owner}"));
    }
}
