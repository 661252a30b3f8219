using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace Toolkit.Tests.Manual;

public class TestingSampleTests
{
    #region submit
    public static async Task<HttpResponseMessage> SubmitAsync(HttpClient client, string url, Dictionary<string, string> edits)
    {
        var form = new HtmlParser().ParseDocument(await client.GetStringAsync(url)).Forms[0];
        foreach (var name in new[] { "__Prebind", "__RequestVerificationToken" })
        {
            edits[name] = ((IHtmlInputElement)form.Elements[name]!).Value;
        }

        // Absent means keep, except for checkboxes. So say which controls this post covers.
        edits["__PrebindOnly"] = string.Join(',', edits.Keys);
        return await client.PostAsync(url, new FormUrlEncodedContent(edits));
    }
    #endregion

    [Fact]
    public async Task Sample_posts_a_sealed_form()
    {
        await using var site = Site.Of<EditPerson>("Person");

        var reply = await SubmitAsync(site.Visitor.Client, "/Edit/1", new() { ["Person.Name"] = "Eve" });

        Assert.Equal((HttpStatusCode.Redirect, "Eve", true), (reply.StatusCode, site.Person().Name, site.Person().IsActive));
    }
}
