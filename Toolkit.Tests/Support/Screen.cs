using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace Toolkit.Tests.Support;

/// <summary>A reply, and the form on it as a user fills it in. It reads the DOM, and shares no code with Prebind's form reader.</summary>
public sealed class Screen(Visitor visitor, string url, HttpResponseMessage response, string body)
{
    public HttpStatusCode Status => response.StatusCode;

    public HttpResponseMessage Response => response;

    public string Body => body;

    public IHtmlDocument Document => field ??= new HtmlParser().ParseDocument(body);

    public IHtmlFormElement Form { get => field ??= Document.Forms[0]; set; }

    /// <summary>The messages of the validation summary.</summary>
    public List<string> Errors =>
        [.. Document.QuerySelectorAll(".validation-summary-errors li").Select(item => item.TextContent).Where(text => text.Length > 0)];

    /// <summary>The keys of <c>ModelState</c> that have errors.</summary>
    public List<string> ErrorKeys => [.. Document.QuerySelectorAll("[data-error-key]").Select(item => item.GetAttribute("data-error-key")!)];

    /// <summary>What a browser would post now.</summary>
    public List<(string Name, string Value)> Fields => [.. Controls
        .Where(control => !control.HasAttribute("disabled") && control.Closest("fieldset[disabled]") is null)
        .SelectMany(control => ValuesOf(control)
            .Select(value => (control.GetAttribute("name")!, System.Text.RegularExpressions.Regex.Replace(value, "\r\n?|\n", "\r\n"))))];

    /// <summary>The named controls of the form, those that join it from outside included.</summary>
    private IEnumerable<IElement> Controls => Document.QuerySelectorAll("input[name], textarea[name], select[name]")
        .Where(control => control.GetAttribute("form") is { } id ? id == Form.Id : Form.Contains(control));

    public string this[string name] => string.Join(',', Fields.Where(field => field.Name == name).Select(field => field.Value));

    public string Text(string selector) => Document.QuerySelector(selector)!.TextContent.Trim();

    /// <summary>Types into a control, or chooses among its choices.</summary>
    public Screen Set(string name, params string[] values)
    {
        var controls = Controls.Where(control => control.GetAttribute("name") == name).ToList();
        Assert.NotEmpty(controls);
        foreach (var (index, control) in controls.Index())
        {
            switch (control)
            {
                case IHtmlInputElement { Type: "checkbox" or "radio" } box:
                    box.IsChecked = values.Contains(box.GetAttribute("value") ?? "on");
                    break;
                case IHtmlSelectElement select:
                    Assert.Subset(select.Options.Select(option => option.Value).ToHashSet(), values.ToHashSet());
                    select.Options.ToList().ForEach(option => option.IsSelected = values.Contains(option.Value));
                    break;
                case IHtmlTextAreaElement area:
                    area.TextContent = values[index];
                    break;
                case IHtmlInputElement input when input.Type != "hidden" || controls.Count == 1:
                    input.SetAttribute("value", values[index]);
                    break;
            }
        }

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
        Form = Document.Forms[index];
        return this;
    }

    /// <summary>Submits the form to a page that answers a save without leaving it.</summary>
    public async Task AutosaveAsync(params (string Name, string? Value)[] forged)
    {
        var reply = await SubmitAsync(forged);
        Assert.True(reply.Status == HttpStatusCode.NoContent, $"{reply.Status}: {reply.Body}");
    }

    /// <summary>Copies a row template to a place on the page, as a script would.</summary>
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
        SubmitToAsync(Form.GetAttribute("action") is { Length: > 0 } action ? action : url, forged);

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
        Assert.True(Status == HttpStatusCode.Redirect, $"{Status}: {(Errors.Count > 0 ? string.Join(" | ", Errors) : body)}");
        return this;
    }

    public Task<Screen> FollowAsync() => visitor.OpenAsync(response.Headers.Location!.OriginalString);

    private static IEnumerable<string> ValuesOf(IElement control) => control switch
    {
        IHtmlInputElement { Type: "submit" or "file" } => [],
        IHtmlInputElement { Type: "checkbox" or "radio" } box => box.IsChecked ? [box.GetAttribute("value") ?? "on"] : [],
        IHtmlInputElement { Type: "hidden" } hidden => [hidden.GetAttribute("value") ?? ""],
        IHtmlInputElement input =>
            [(input.GetAttribute("value") ?? "").Replace("\r", "", StringComparison.Ordinal).Replace("\n", "", StringComparison.Ordinal)],
        IHtmlSelectElement { IsMultiple: true } select => select.Options.Where(option => option.IsSelected).Select(option => option.Value),
        IHtmlSelectElement select => (select.Options.LastOrDefault(option => option.IsSelected)
            ?? (select.Options.Length > 0 ? select.Options[0] : null)) is { IsDisabled: false } option ? [option.Value] : [],
        _ => [control.TextContent],
    };
}
