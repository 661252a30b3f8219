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

    [Fact]
    public async Task Seal_of_version_1_tells_untouched_from_changed_and_conflicting()
    {
        await using var site = Pinned(Site.Of<EditPerson>("Person"));
        var form = await site.OpenAsync();
        var seal = ("__Prebind", Fixture("seal-v1-fields.txt"));
        site.ChangePerson(person => person.Bio = "theirs");

        Assert.Equal(["Person.Bio"], (await form.Set("Person.Bio", "mine").FailAsync(seal)).ErrorKeys);
        await form.Set("Person.Bio", "").Set("Person.Salary", "1").Set("Person.Born", "2000-01-01T00:00")
            .Set("Person.Color", "0").Set("Person.IsActive").Set("Person.CountryId", "2").SaveAsync(seal);

        Assert.Equal(["Born", "Color", "CountryId", "IsActive", "Salary"], site.Sql.Updated().Order());
    }

    [Fact]
    public async Task Seal_of_version_1_finds_edits_adds_and_removes_rows()
    {
        await using var site = Pinned(Site.Of<EditOrder>("Order"));
        var form = await site.OpenAsync();
        var seal = Fixture("seal-v1-rows.txt");

        await form.Set("Order.Lines[0]._remove", "true").Set("Order.Lines[1].Text", "2")
            .AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new").SaveAsync(("__Prebind", seal));

        Assert.Equal(["2 True", "three False", "new False"], site.Lines().Select(line => $"{line.Text} {line.Gift}"));
    }

    [Fact]
    public async Task Draft_of_version_1_opens_whole()
    {
        var stored = JsonSerializer.Deserialize<string[]>(Fixture("draft-v1.json"))!;
        var (cookie, url, cacheKey, cacheValue) = (stored[0], stored[1], stored[2], stored[3]);
        await using var site = Pinned(SessionTests.Start());
        await site.Services.GetRequiredService<IDistributedCache>().SetAsync(cacheKey, Encoding.UTF8.GetBytes(cacheValue));
        site.Visitor.Client.DefaultRequestHeaders.Add("Cookie", cookie);
        var form = await site.OpenAsync(url);

        Assert.Equal("Drafted", form.Text("p"));
        Assert.Empty(form.Errors);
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
