using System.Text;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Testing;

namespace EndToEnd;

/// <summary>Prebind.Testing's form posts the bytes that Chromium does.</summary>
public class TestFormTests(Chromium chromium) : FrontEndTest(chromium)
{
    private const string Controls = """
        <input name='plain' value=' a&#10;b *~+&amp;é😀 '> <input name='unknown' type='odd' value='x'> <input name='empty'> <input value='nameless'>
        <input name='search' type='search' value='s' dirname='search.dir'> <input name='tel' type='TEL' value='+1'>
        <input name='url' type='url' value=' https://a.test/ '> <input name='email' type='email' value=' a@bücher.example '>
        <input name='emails' type='email' multiple value='a@a.test , b@b.test'> <input name='password' type='password' value='p'>
        <input name='hidden' type='hidden' value='a&#10;b'> <input name='_charset_' type='hidden'> <input name='q"uo&#10;te[é]' value='1'>
        <input name='number' type='number' value='1.50'> <input name='nan' type='number' value='1,5'>
        <input name='range' type='range' min='0' max='100' step='3' value='250'> <input name='middle' type='range'>
        <input name='date' type='date' value='2026-01-02'> <input name='nodate' type='date' value='1/2/2026'>
        <input name='time' type='time' value='10:11:00.000'> <input name='local' type='datetime-local' value='2026-01-02 10:11:00.000'>
        <input name='month' type='month' value='2026-01'> <input name='week' type='week' value='2026-W02'>
        <input name='color' type='color' value='#AABBCC'> <input name='black' type='color'>
        <input name='file' type='file'> <input name='files' type='file' multiple>
        <input name='on' type='checkbox' checked> <input name='box' type='checkbox' value='1'> <input name='box' type='checkbox' value='2' checked>
        <input name='radio' type='radio' value='1' checked> <input name='radio' type='radio' value='2' checked> <input name='none' type='radio'>
        <select name='first'><option disabled>a</option><option> b  c </option><option value='d'>D</option></select>
        <select name='last'><option selected>a</option><option selected>b</option></select>
        <select name='barred'><optgroup disabled><option selected>a</option></optgroup><option>b</option></select>
        <select name='list' size='2'><option>a</option></select> <select name='bare'></select>
        <select name='many' multiple><option selected>a</option><option>b</option><option selected>c</option></select>
        <textarea name='area'>&#10;&#10;a&#13;b &lt;</textarea> <input name='fixed' readonly value='r'> <input name='off' disabled value='d'>
        <fieldset disabled><legend><input name='legend' value='l'></legend><input name='inside' value='i'></fieldset>
        <template><input name='template'></template> <noscript><input name='noscript'></noscript> <output name='output'>o</output>
        <input name='elsewhere' form='other'> <input type='reset' name='reset'> <button type='button' name='idle' value='i'></button>
        <input type='submit' name='other' value='Other'> <button id='save' name='action' value='save'>Save</button> <input name='after' value='z'>
        """;

    private readonly List<string> _requests = [];

    [Theory]
    [InlineData("method='post'", false)]
    [InlineData("method='post'", true)]
    [InlineData("method='post' enctype='multipart/form-data'", false)]
    [InlineData("method='post' enctype='multipart/form-data'", true)]
    [InlineData("method='get'", true)]
    public async Task Every_kind_of_control_is_posted_as_Chromium_posts_it(string attributes, bool edits)
    {
        Site.Setup = services => services.AddSingleton(_requests);
        Site.BarePage<Sink>("Sink", (_, _) => $"");
        await OpenAsync<DonePage>(_ => $"""
            <input name='before' form='f' value='b'><form id='f' action='/Sink?a=1' novalidate {attributes}>{Controls}</form><form id='other'></form>
            """);
        var form = await Site.Visitor.Client.OpenFormAsync("/Edit/1", "#f");
        if (edits)
        {
            (string Name, string Text)[] texts =
            [
                ("plain", "ü %"), ("number", "-7.25"), ("range", "30"), ("date", "2027-03-04"), ("time", "03:04"), ("month", "2027-03"),
                ("local", "2027-03-04T05:06"), ("week", "2027-W09"), ("color", "#102030"), ("area", "x\ny"), ("email", " b@b.test"),
            ];
            foreach (var (name, text) in texts)
            {
                await Page.FillAsync($"[name='{name}']", text);
                form.Set(name, text);
            }

            await Page.CheckAsync("[name='box'][value='1']");
            await Page.UncheckAsync("[name='on']");
            await Page.CheckAsync("[name='radio'][value='1']");
            await Page.SelectOptionAsync("[name='first']", "d");
            await Page.SelectOptionAsync("[name='many']", ["b", "c"]);
            await Page.SetInputFilesAsync("[name='files']", [FileOf("ä \"1\".txt"), FileOf("2.txt")]);
            form.Tick("box", "1").Untick("on").Choose("radio", "1").Choose("first", "D").Choose("many", "b", "c")
                .Upload("files", "ä \"1\".txt", "a\nb"u8.ToArray(), "text/plain").Upload("files", "2.txt", "a\nb"u8.ToArray(), "text/plain");
        }

        await SubmitBothAsync(form);

        static FilePayload FileOf(string name) => new() { Name = name, MimeType = "text/plain", Buffer = "a\nb"u8.ToArray() };
    }

    private async Task SubmitBothAsync(TestForm form)
    {
        await Page.ClickAsync("#save");
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Done");
        await form.SubmitAsync("Save");

        Assert.Equal(2, _requests.Count);
        Assert.Contains("after", _requests[0], StringComparison.Ordinal);
        Assert.Equal(_requests[0], _requests[1]);
    }

    /// <summary>Notes each request as it came, apart from the boundary between its parts.</summary>
    [IgnoreAntiforgeryToken]
    [Recording]
    public class Sink : Microsoft.AspNetCore.Mvc.RazorPages.PageModel;

    [AttributeUsage(AttributeTargets.Class)]
    private sealed class RecordingAttribute : Attribute, IAsyncResourceFilter
    {
        public async Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
        {
            var request = context.HttpContext.Request;
            using var reader = new StreamReader(request.Body, Encoding.UTF8);
            var text = $"{request.Method} {request.QueryString} {request.ContentType}\n{await reader.ReadToEndAsync()}";
            var requests = context.HttpContext.RequestServices.GetRequiredService<List<string>>();
            requests.Add(System.Text.RegularExpressions.Regex.Replace(text, @"-+\w+FormBoundary\w+", "BOUNDARY"));
            context.Result = new ContentResult { Content = "<h1>Done</h1>", ContentType = "text/html" };
        }
    }
}
