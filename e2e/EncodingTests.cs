extern alias Suite;
using System.Text;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Shared = Suite::Toolkit.Tests.Support;

namespace EndToEnd;

/// <summary>A browser posts a form in its page's encoding, unless the form names another.</summary>
public class EncodingTests(Chromium chromium) : FrontEndTest(chromium)
{
    public class Western : Shared.EditPerson
    {
        public PageResult OnGetWestern() => new() { ContentType = "text/html; charset=windows-1252" };
    }

    [Theory]
    [InlineData("")]
    [InlineData("accept-charset='ISO-8859-1'")]
    [InlineData("enctype='multipart/form-data'")]
    public async Task Page_in_windows_1252_keeps_untouched_text_and_stores_any_typed(string attribute)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        await OpenAsync<Western>(page => $"""
            <form method='post' action='/Edit/1' {attribute}>
              @token <input name='Person.Name' value='{page.Person.Name}'> <input name='Person.Bio'> <button id='save'>Save</button>
            </form>
            """);
        Site.ChangePerson(person => person.Name = "café");
        await Page.GotoAsync("/Edit/1?handler=Western");
        Assert.Equal("windows-1252", await Page.EvaluateAsync<string>("document.characterSet"));

        await Page.FillAsync("[name='Person.Bio']", "naïve Ω");
        await SaveAsync();

        Assert.Equal(("café", "naïve Ω"), (Site.Person().Name, Site.Person().Bio));
    }
}
