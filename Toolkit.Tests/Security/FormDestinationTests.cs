using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Rewrite;

namespace Toolkit.Tests.Security;

/// <summary>A form is sealed only where it leads to the page that renders it.</summary>
public class FormDestinationTests
{
    private const string Footer = "<input name='email'><select name='Language'><option>en</option></select>";

    public class Newsletter : PageModel;

    [Theory]
    [InlineData("/Newsletter")]
    [InlineData("/Newsletter?handler=Join")]
    [InlineData("../Newsletter")]
    [InlineData("http://localhost/Newsletter")]
    [InlineData("/no/such/page")]
    [InlineData("/Edit/Help")]
    [InlineData("//elsewhere.example/Edit/1")]
    [InlineData("mailto:ada@example.test")]
    public async Task Form_that_leads_elsewhere_is_neither_sealed_nor_altered(string action)
    {
        await using var site = new Site()
            .BarePage<EditPerson>("Edit", (_, html) => $"{TestPages.Form(html, action, () => $"{html.Raw(Footer)}")}")
            .Page<Newsletter>("Newsletter", (_, _) => $"")
            .Page<Newsletter>("Help", (_, _) => $"", "/Edit/Help");

        var page = await site.OpenAsync();

        Assert.Contains(Footer, page.Body, StringComparison.Ordinal);
        Assert.Equal("", page["__Prebind"]);
    }

    [Fact]
    public async Task Button_that_leads_elsewhere_opens_no_handler_of_this_page()
    {
        await using var site = Site.Of<Sealing.FormTests.TwoTargets>((_, html) =>
            $"{html.EditorFor(m => m.Person.Name)}<button formaction='/Newsletter?handler=Rename'></button>");

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SubmitToAsync("/Edit/1?handler=Rename");

        Assert.Equal("Ada", site.Person().Name);
    }

    [Theory]
    [InlineData("/Edit/1", "/edit/1/")]
    [InlineData("/Edit/1", "http://localhost/Edit/1")]
    [InlineData("/Edit?id=1", "/Edit/1")]
    [InlineData("/Edit/1", "/staff/1")]
    [InlineData("/staff/1", "/Edit/1")]
    [InlineData("/pretty-1", "/pretty-1?x=1")]
    [InlineData("/pretty-1", "/Edit/1")]
    [InlineData("/base/Edit/1", "/base/staff/1")]
    public async Task Form_that_leads_here_by_another_URL_is_sealed(string url, string action)
    {
        await using var site = new Site()
            .BarePage<EditPerson>("Edit", (_, html) => $"{TestPages.Form(html, action, () => $"{html.EditorFor(m => m.Person.Name)}")}");
        site.Setup = services => services.Configure<RazorPagesOptions>(pages => pages.Conventions.AddPageRoute("/Edit", "staff/{id:int}"));
        site.Middleware = app => app.UsePathBase("/base").UseRewriter(new RewriteOptions().AddRewrite(@"^pretty-(\d+)", "Edit/$1", true));

        await (await site.OpenAsync(url)).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
    }
}
