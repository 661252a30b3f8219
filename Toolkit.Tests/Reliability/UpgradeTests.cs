using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.Caching.Distributed;
using Toolkit.Tests.State;

namespace Toolkit.Tests.Reliability;

/// <summary>
/// What a released version stored must open in every later one. The files in <c>Fixtures</c> never change; a new format adds its own.
/// </summary>
public class UpgradeTests
{
    private static readonly DateTimeOffset Written = new(2026, 12, 20, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("seal-v1-fields.txt", null)]
    [InlineData("seal-v2-fields.txt", "sub=ann")]
    public async Task Seal_tells_untouched_from_changed_and_conflicting(string fixture, string? claims)
    {
        await using var site = Pinned(Site.Of<EditPerson>("Person"));
        site.Visitor.Claims = claims;
        var form = await site.OpenAsync();
        var seal = ("__Prebind", Fixture(fixture));
        site.ChangePerson(person => person.Bio = "theirs");

        Assert.Equal(["Person.Bio"], (await form.Set("Person.Bio", "mine").FailAsync(seal)).ErrorKeys);
        await form.Set("Person.Bio", "").Set("Person.Salary", "1").Set("Person.Born", "2000-01-01T00:00")
            .Set("Person.Color", "0").Set("Person.IsActive").Set("Person.CountryId", "2").SaveAsync(seal);

        Assert.Equal(["Born", "Color", "CountryId", "IsActive", "Salary"], site.Sql.Updated().Order());
    }

    [Theory]
    [InlineData("seal-v1-rows.txt")]
    [InlineData("seal-v2-rows.txt")]
    public async Task Seal_finds_edits_adds_and_removes_rows(string fixture)
    {
        await using var site = Pinned(Site.Of<EditOrder>("Order"));
        var form = await site.OpenAsync();
        var seal = Fixture(fixture);

        await form.Set("Order.Lines[0]._remove", "true").Set("Order.Lines[1].Text", "2")
            .AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new").SaveAsync(("__Prebind", seal));

        Assert.Equal(["2 True", "three False", "new False"], site.Lines().Select(line => $"{line.Text} {line.Gift}"));
    }

    [Fact]
    public async Task Seal_keeps_its_culture_its_zone_and_its_formats()
    {
        await using var site = Pinned(Site.Of<EditPerson>((_, html) =>
            $"{html.TextBoxFor(m => m.Person.Salary, "{0:P0}")}<input type='datetime-local' name='Person.Born'>"));
        var form = (await site.OpenAsync()).Set("Person.Salary", "1.250").Set("Person.Born", "2000-01-01T09:00");

        await form.SaveAsync(("__Prebind", Fixture("seal-v2-notations.txt")));

        Assert.Equal((12.5m, new DateTime(2000, 1, 1)), (site.Person().Salary, site.Person().Born));
    }

    [Fact]
    public async Task Seal_of_version_1_knows_its_user_and_its_receipt_stops_a_second_copy()
    {
        await using var site = Pinned(Site.Of<DoubleSubmitTests.Creating>("Person"));
        var receipt = JsonElement.Parse(Fixture("receipt-v1.json"));
        site.Change(db => db.Set<Dictionary<string, object?>>("PrebindReceipts").Add(new()
        {
            ["Id"] = receipt.GetProperty("Id").GetString(),
            ["CreatedKey"] = receipt.GetProperty("CreatedKey").GetString(),
            ["Expires"] = receipt.GetProperty("Expires").GetInt64(),
        }));

        Assert.Contains("another user", Assert.Single((await PostAsAsync("name=Bob")).Errors), StringComparison.Ordinal);
        var reply = (await PostAsAsync("name=Ann,email=ann")).AssertSaved();

        Assert.Equal(("/Edit/3", 2), (reply.Response.Headers.Location!.OriginalString, site.Read(db => db.People.Count())));

        async Task<Screen> PostAsAsync(string claims)
        {
            site.Visitor.Claims = claims;
            var token = ("__RequestVerificationToken", (await site.OpenAsync("/Edit"))["__RequestVerificationToken"]);
            return await site.Visitor.PostAsync("/Edit", ("__Prebind", Fixture("seal-v1-create.txt")), token, ("Person.Name", "Cy"));
        }
    }

    [Theory]
    [InlineData("draft-v1.json", null)]
    [InlineData("draft-v1-signed-in.json", "name=Ann,email=ann")]
    public async Task Draft_of_version_1_opens_whole(string fixture, string? claims)
    {
        var stored = JsonSerializer.Deserialize<string[]>(Fixture(fixture))!;
        var (cookie, url, cacheKey, cacheValue) = (stored[0], stored[1], stored[2], stored[3]);
        await using var site = Pinned(SessionTests.Start());
        await site.Services.GetRequiredService<IDistributedCache>().SetAsync(cacheKey, Encoding.UTF8.GetBytes(cacheValue));
        site.Visitor.Client.DefaultRequestHeaders.Add("Cookie", cookie);
        site.Visitor.Claims = claims;
        var form = await site.OpenAsync(url);

        Assert.Equal("Drafted", form.Text("p"));
        Assert.Empty(form.Errors);
    }

    [Fact]
    public async Task History_of_version_1_is_the_baseline_of_its_seal()
    {
        await using var site = Pinned(Site.Of<EditOrder>("Order")).Strictly();
        var form = await site.OpenAsync();
        var seal = ("__Prebind", Fixture("seal-v2-rows.txt"));
        var stored = JsonSerializer.Deserialize<string[]>(Fixture("history-v1.json"))!;
        await site.Services.GetRequiredService<IDistributedCache>().SetAsync(stored[0], Encoding.UTF8.GetBytes(stored[1]));
        site.Change(db =>
        {
            db.Lines.Single(line => line.Id == 2).Text = "2";
            db.Add(new Line { OrderId = 1, Text = "new" });
        });

        await form.AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "newer").SaveAsync(seal);

        Assert.Equal(["one", "two", "three", "newer"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Flash_of_version_1_opens_whole()
    {
        var cookie = Fixture("flash-v1.txt");
        await using var site = Pinned(FlashTests.Start());
        site.Visitor.Client.DefaultRequestHeaders.Add("Cookie", cookie);

        Assert.Equal("Ada é <b> 1.50 2", (await site.OpenAsync("/Receiver")).Text("p"));
    }

    private static string Fixture(string name) => File.ReadAllText(Repository.PathOf($"Toolkit.Tests/Fixtures/{name}")).Trim();

    private static Site Pinned(Site site)
    {
        site.Clock.Ahead = Written - DateTimeOffset.UtcNow;
        site.Setup += services => services.AddSingleton<IDataProtectionProvider>(new Labelling(""));
        return site;
    }

    /// <summary>Stands in for encryption, so that no key is checked in. Like it, it opens only what has the same purposes.</summary>
    private sealed class Labelling(string purposes) : IDataProtector
    {
        private readonly byte[] _label = Encoding.UTF8.GetBytes(purposes);

        public IDataProtector CreateProtector(string purpose) => new Labelling($"{purposes}{purpose}|");

        public byte[] Protect(byte[] plaintext) => [.. _label, .. plaintext];

        public byte[] Unprotect(byte[] protectedData) =>
            protectedData.AsSpan().StartsWith(_label) ? protectedData[_label.Length..]
                : throw new System.Security.Cryptography.CryptographicException();
    }
}
