using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Prebind.Testing;

namespace Toolkit.Tests.Support;

/// <summary>A <see cref="TestPage"/> and its form, with this suite's assertions, and with what only a script could do.</summary>
public sealed class Screen(Visitor visitor, TestPage page)
{
    public HttpStatusCode Status => page.Response.StatusCode;

    public HttpResponseMessage Response => page.Response;

    public string Body => page.Body;

    public IHtmlDocument Document => page.Document;

    public IHtmlFormElement Form => Driver.Element;

    /// <summary>The messages of the validation summary.</summary>
    public List<string> Errors =>
        [.. Document.QuerySelectorAll(".validation-summary-errors li").Select(item => item.TextContent).Where(text => text.Length > 0)];

    /// <summary>The keys of <c>ModelState</c> that have errors.</summary>
    public List<string> ErrorKeys => [.. Document.QuerySelectorAll("[data-error-key]").Select(item => item.GetAttribute("data-error-key")!)];

    /// <summary>What a browser would post now.</summary>
    public List<(string Name, string Value)> Fields => [.. Driver.Fields];

    private TestForm Driver { get => field ??= WithLaxNumbers(page.GetForm("form")); set; }

    public string this[string name] => string.Join(',', Fields.Where(field => field.Name == name).Select(field => field.Value));

    public string Text(string selector) => Document.QuerySelector(selector)!.TextContent.Trim();

    /// <summary>Types into a control, even a read-only one, or chooses among its choices.</summary>
    public Screen Set(string name, params string[] values)
    {
        var locked = Document.QuerySelectorAll("[readonly]").ToList();
        locked.ForEach(control => control.RemoveAttribute("readonly"));
        Driver.Set(name, values);
        locked.ForEach(control => control.SetAttribute("readonly", "readonly"));
        return this;
    }

    /// <summary>Changes the elements that a selector finds, as a script would.</summary>
    public Screen Script(string selector, Action<IElement> change)
    {
        var elements = Document.QuerySelectorAll(selector).ToList();
        Assert.NotEmpty(elements);
        elements.ForEach(change);
        return this;
    }

    /// <summary>Gives a row's controls another label, as a script that renumbers rows does.</summary>
    public Screen Relabel(string from, string to) => Script(
        $"[name^='{from}']", control => control.SetAttribute("name", to + control.GetAttribute("name")![from.Length..]));

    /// <summary>Makes the form with this index the one that is filled in.</summary>
    public Screen InForm(int index)
    {
        Document.Forms[index].SetAttribute("data-index", $"{index}");
        Driver = page.GetForm($"form[data-index='{index}']");
        return this;
    }

    /// <summary>Submits the form to a page that answers a save without leaving it.</summary>
    public async Task AutosaveAsync(params (string Name, string? Value)[] forged)
    {
        var reply = await SubmitAsync(forged);
        Assert.True(reply.Status == HttpStatusCode.NoContent, $"{reply.Status}: {reply.Body}");
    }

    /// <summary>Copies a row template to any index, and any place on the page, as a script could.</summary>
    public Screen AddRow(string collection, int index, string? before = null)
    {
        var template = Form.QuerySelectorAll<IHtmlTemplateElement>("template")
            .First(candidate => candidate.OuterHtml.Contains($"{collection}[*]", StringComparison.Ordinal));
        (before is null ? template : Form.QuerySelector(before)!)
            .Insert(AdjacentPosition.BeforeBegin, template.OuterHtml["<template>".Length..^"</template>".Length]
                .Replace($"{collection}[*]", $"{collection}[{index}]", StringComparison.Ordinal));
        return this;
    }

    /// <summary>Submits the form. A forged field replaces the form's own; with a null value it is left out.</summary>
    public Task<Screen> SubmitAsync(params (string Name, string? Value)[] forged) =>
        SubmitToAsync(Form.GetAttribute("action") is { Length: > 0 } action ? action : page.Url.AbsoluteUri, forged);

    public Task<Screen> SubmitToAsync(string action, params (string Name, string? Value)[] forged) => visitor.PostAsync(
        action,
        [.. Fields.Where(field => !forged.Any(other => other.Name.Equals(field.Name, StringComparison.OrdinalIgnoreCase))),
            .. forged.Where(field => field.Value is not null).Select(field => (field.Name, field.Value!))]);

    /// <summary>Posts these fields alone, and names them as all that the post covers.</summary>
    public Task<Screen> SubmitOnlyAsync(string action, params (string Name, string Value)[] fields) => visitor.PostAsync(
        action,
        [.. Fields.Where(field => field.Name is "__Prebind" or "__RequestVerificationToken"), .. fields,
            ("__PrebindOnly", string.Join(',', fields.Select(field => field.Name)))]);

    /// <summary>Submits the form, and asserts that the handler redirected, as it does after a save.</summary>
    public async Task<Screen> SaveAsync(params (string Name, string? Value)[] forged) => (await SubmitAsync(forged)).AssertSaved();

    /// <summary>Submits the form, and asserts that it is shown again with errors.</summary>
    public async Task<Screen> FailAsync(params (string Name, string? Value)[] forged)
    {
        var reply = await SubmitAsync(forged);
        Assert.Equal(HttpStatusCode.OK, reply.Status);
        Assert.NotEmpty(reply.Errors);
        return reply;
    }

    public Screen AssertSaved()
    {
        Assert.True(Status == HttpStatusCode.Redirect, $"{Status}: {(Errors.Count > 0 ? string.Join(" | ", Errors) : Body)}");
        return this;
    }

    public Task<Screen> FollowAsync() => visitor.OpenAsync(Response.Headers.Location!.OriginalString);

    /// <summary>Tests type any text into a number control, as some browsers let users. Such a browser also shows that text again.</summary>
    private static TestForm WithLaxNumbers(TestForm form)
    {
        form.Element.QuerySelectorAll("input[type='number']").ToList().ForEach(input => input.SetAttribute("type", "text"));
        return form;
    }
}
