using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Toolkit.Tests.Binding;

public class UnsealedTests
{
    #region json
    [IgnoreAntiforgeryToken] // For clients that authenticate with a token, not a cookie.
    public class ApiModel(Db db) : PageModel
    {
        [FromDb, BindOnto(Sealed = false, Only = ["Name", "Age", "Bonus", "Address", "Nicknames", "Tags", "CountryId"])]
        public Person Person { get; set; } = default!;

        public async Task<IActionResult> OnPatchAsync() =>
            await this.TrySaveAsync(db) ? new NoContentResult() : BadRequest(new ValidationProblemDetails(ModelState));
    }
    #endregion

    [Fact]
    public async Task JSON_merges_onto_the_loaded_entity_under_the_same_rules()
    {
        await using var site = Site.Of<ApiModel>();

        var reply = await site.Visitor.PatchAsync(
            "/Edit/1", """{"age":null,"address":{"city":"Rome"},"tags":[2,4],"role":"admin","id":2,"bonus":"x","other":1}""");

        Assert.Equal(HttpStatusCode.NoContent, reply.Status);
        Assert.Equal(["Address_City", "Age"], site.Sql.Updated().Order());
        Assert.Equal(
            (null, "Main St", "2,4"), (site.Person().Age, site.Person().Address!.Street, string.Join(',', site.Person().Tags.Select(tag => tag.Id))));
    }

    [Theory]
    [InlineData("""{"age":"old"}""", "$.age")]
    [InlineData("""{"age":200}""", "$.age")]
    [InlineData("""{"name":null}""", "$.name")]
    [InlineData("""{"address":{"city":""}}""", "$.address.city")]
    [InlineData("""{"address":[1]}""", "$.address")]
    [InlineData("""{"countryId":4}""", "$.countryId")]
    [InlineData("""{"tags":[5]}""", "$.tags")]
    [InlineData("""{"tags":[{"name":"new"}]}""", "$.tags")]
    [InlineData("{\n\"name\":\"a\",,}", "line 2")]
    [InlineData("""{"name":"a","name":"b"}""", "Duplicate")]
    [InlineData("""{"name":"\ud800"}""", "Unicode")]
    [InlineData("[]", "must be a JSON object")]
    [InlineData("", "malformed")]
    public async Task Bad_JSON_is_a_400_that_names_the_place(string json, string place)
    {
        await using var site = Site.Of<ApiModel>();
        var before = site.Dump();

        var reply = await site.Visitor.PatchAsync("/Edit/1", json);

        Assert.Equal((HttpStatusCode.BadRequest, "application/problem+json"), (reply.Status, reply.Response.Content.Headers.ContentType!.MediaType));
        Assert.Contains(place, JsonElement.Parse(reply.Body).GetProperty("errors").GetRawText(), StringComparison.Ordinal);
        Assert.Equal(before, site.Dump());
    }

    [Theory]
    [InlineData("utf-8", true, "")]
    [InlineData("utf-16", true, "")]
    [InlineData("utf-16", false, "; charset=utf-16")]
    [InlineData("utf-16BE", true, "; charset=utf-8")]
    [InlineData("utf-16BE", false, "")]
    [InlineData("utf-32", true, "")]
    [InlineData("latin1", false, "; charset=iso-8859-1")]
    public async Task JSON_in_other_encodings_is_read(string name, bool mark, string charset)
    {
        await using var site = Site.Of<ApiModel>();
        var encoding = Encoding.GetEncoding(name);
        using var body = new ByteArrayContent([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("""{"name":"Zoë"}""")]);
        body.Headers.Add("Content-Type", "application/json" + charset);

        await site.Visitor.SendAsync(HttpMethod.Patch, "/Edit/1", body);

        Assert.Equal("Zoë", site.Person().Name);
    }

    [Fact]
    public async Task Body_that_is_neither_form_nor_JSON_is_refused()
    {
        await using var site = Site.Of<ApiModel>();

        var reply = await site.Visitor.SendAsync(HttpMethod.Patch, "/Edit/1", new StringContent("""{"name":"Eve"}"""));

        Assert.Equal(HttpStatusCode.UnsupportedMediaType, reply.Status);
    }

    [Fact]
    public async Task Unsealed_form_keeps_what_is_absent()
    {
        await using var site = Site.Of<ApiModel>();

        await site.Visitor.SendAsync(
            HttpMethod.Patch, "/Edit/1?age=1", new FormUrlEncodedContent([new("name", "Eve"), new("Person.Address.z", ""), new("role", "admin")]));

        Assert.Equal(["Address_Zip", "Name"], site.Sql.Updated().Order());
    }

    public class Node
    {
        public string? A { get; set; }

        public string? B { get; set; }

        public string? D { get; set; }

        public string[]? List { get; set; }

        public Node? Child { get; set; }

        public List<Node>? Rows { get; set; }

        public Dictionary<string, string>? Map { get; set; }

        public string? FamilyName { get; set; }

        [JsonPropertyName("hue"), JsonConverter(typeof(JsonStringEnumConverter))]
        public Color? Color { get; set; }

        [JsonIgnore]
        public string? Hidden { get; set; }
    }

    [IgnoreAntiforgeryToken]
    public class EditNode(Probe probe) : PageModel
    {
        [Preload]
        public object? LoadNode() => probe.Seen;

        public JsonResult OnPatch(
            [BindOnto(Sealed = false, Only = ["A", "B", "List", "Child", "Rows", "Map", "FamilyName", "Color", "Hidden"])] Node node) =>
            new(node.Hidden is null ? node : null);
    }

    /// <summary>
    /// The first nine are the cases of RFC 7396's appendix that a typed object can hold, with a member of the fitting type for each value.
    /// </summary>
    [Theory]
    [InlineData("""{"a":"b"}""", """{"a":"c"}""", """{"a":"c"}""")]
    [InlineData("""{"a":"b"}""", """{"b":"c"}""", """{"a":"b","b":"c"}""")]
    [InlineData("""{"a":"b"}""", """{"a":null}""", "{}")]
    [InlineData("""{"a":"b","b":"c"}""", """{"a":null}""", """{"b":"c"}""")]
    [InlineData("""{"list":["b"]}""", """{"list":["c"]}""", """{"list":["c"]}""")]
    [InlineData("""{"child":{"b":"c"}}""", """{"child":{"b":"d","a":null}}""", """{"child":{"b":"d"}}""")]
    [InlineData("""{"rows":[{"b":"c"}]}""", """{"rows":[{"a":"1"},{}]}""", """{"rows":[{"a":"1"},{}]}""")]
    [InlineData("""{"b":null}""", """{"a":"1"}""", """{"a":"1"}""")]
    [InlineData("{}", """{"child":{"child":{"a":null}}}""", """{"child":{"child":{}}}""")]
    [InlineData("{}", """{"child":{}}""", """{"child":{}}""")]
    [InlineData("""{"child":{"a":"b"},"d":"kept"}""", """{"child":null,"d":"x"}""", """{"d":"kept"}""")]
    [InlineData("""{"map":{"x":"1","y":"2"}}""", """{"map":{"x":null,"z.z":"3"}}""", """{"map":{"y":"2","z.z":"3"}}""")]
    [InlineData("{}", """{"family_name":"a","hue":"Blue","hidden":"x","color":1}""", """{"family_name":"a","hue":"Blue"}""")]
    public async Task JSON_is_a_merge_patch_in_the_apps_naming(string original, string patch, string result)
    {
        await using var site = Site.Of<EditNode>().With(s => s.Setup = services => services.Configure<JsonOptions>(json =>
            (json.JsonSerializerOptions.PropertyNamingPolicy, json.JsonSerializerOptions.DefaultIgnoreCondition) =
                (JsonNamingPolicy.SnakeCaseLower, JsonIgnoreCondition.WhenWritingNull)));
        site.Probe.Seen = JsonSerializer.Deserialize<Node>(original, JsonSerializerOptions.Web);

        var reply = await site.Visitor.PatchAsync("/Edit", patch);

        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(result), JsonElement.Parse(reply.Body)), reply.Body);
    }

    [IgnoreAntiforgeryToken]
    public class OrderApi(Db db) : PageModel
    {
        public Task OnPatchAsync([FromDb, BindOnto(Sealed = false, Only = ["Lines"], Except = ["Lines[].Cost"])] Order order) =>
            this.TrySaveAsync(db);

        public Task OnPatchNarrowAsync([FromDb, BindOnto(Sealed = false, Only = ["Lines[].Text"])] Order order) => this.TrySaveAsync(db);
    }

    [Theory]
    [InlineData("", "2 B 2.125, 5 new 0")]
    [InlineData("?handler=Narrow", "1 one 1.125, 2 B 2.125, 3 three 3.125")]
    public async Task JSON_array_replaces_rows_but_keeps_those_it_names_by_key(string query, string expected)
    {
        await using var site = Site.Of<OrderApi>();

        await site.Visitor.PatchAsync("/Edit/1" + query, """{"lines":[{"id":2,"text":"B","cost":9},{"id":4,"text":"new","orderId":2}]}""");

        Assert.Equal(
            expected, string.Join(", ", site.Lines().Select(line => FormattableString.Invariant($"{line.Id} {line.Text} {line.Cost:0.###}"))));
        Assert.Equal("theirs", Assert.Single(site.Lines(2)).Text);
    }

    #region filter
    public class Filter
    {
        public string? Region { get; set; }

        [Range(1, 100)]
        public int Page { get; set; } = 1;

        public decimal? MinSalary { get; set; }
    }

    public class SearchModel : PageModel
    {
        [BindOnto(Sealed = false, Only = ["Region", "Page", "MinSalary"], Handlers = ["Get"])]
        public Filter Filter { get; set; } = default!;

        public void OnGet()
        {
        }
    }
    #endregion

    [Theory]
    [InlineData("/Edit/north?page=2&minSalary=1.5&region=south", "north 2 1,5", "")]
    [InlineData("/Edit?Filter.Page=3", " 3 ", "")]
    [InlineData("/Edit?page=x", " 1 ", "page")]
    public async Task Route_and_query_bind_to_a_target_that_asks_for_them(string url, string expected, string errorKey)
    {
        await using var site =
            Site.Of<SearchModel>((page, _) => $"<p>[{page.Filter.Region} {page.Filter.Page} {page.Filter.MinSalary}]</p>", "{region?}");

        var page = await site.NewVisitor(culture: "de-DE").OpenAsync(url);

        Assert.Equal(($"[{expected}]", errorKey), (page.Text("p"), string.Concat(page.ErrorKeys)));
    }

    [IgnoreAntiforgeryToken]
    public class CreateApi(Db db) : PageModel
    {
        public Task OnPatchAsync([BindOnto(Sealed = false, Only = ["Street", "City"])] Address address) => this.TrySaveAsync(db);
    }

    [Fact]
    public async Task Field_that_a_new_object_lacks_is_validated()
    {
        await using var site = Site.Of<CreateApi>();

        var reply = await site.Visitor.PatchAsync("/Edit", """{"street":"x"}""");

        Assert.Contains("\"$.city\":[\"The City field is required.\"]", reply.Body, StringComparison.Ordinal);
    }
}
