using System.Globalization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Diagnostics;
using Prebind.Loading;
using Prebind.Metadata;

namespace Prebind.Rendering;

/// <summary>Writes the markup that <c>Assets/rows.js</c> works on.</summary>
internal sealed class RowsRenderer
{
    private readonly ViewContext _view;
    private readonly ModelExpression _rows;
    private readonly string _partial;
    private readonly TagHelperOutput _output;
    private readonly Messages _messages;
    private readonly IHtmlHelper _html;
    private readonly TypeModel _type;
    private readonly Property? _position;
    private readonly string _name;
    private readonly (string Row, string Cell) _tags;

    public RowsRenderer(ViewContext view, ModelExpression rows, string partial, string? position, TagHelperOutput output)
    {
        var services = view.HttpContext.RequestServices;
        var planning = services.GetService<Planning>()?.For(services) ?? throw new InvalidOperationException(MissingSetupBinder.Message);
        _view = view;
        _rows = rows;
        _partial = partial;
        _output = output;
        _messages = services.GetRequiredService<Messages>();
        _name = view.ViewData.TemplateInfo.GetFullHtmlFieldName(rows.Name);
        _type = planning.Types[rows.Metadata.ElementType
            ?? throw new InvalidOperationException($"`prebind-rows` names `{rows.Name}`, which is no collection.")];
        _position = position is null ? null : _type.Find(position) ?? throw new InvalidOperationException(
            $"`prebind-position` names `{position}`, but `{_type.Type.Name}` has no such member."
            + Spelling.Suggestion(position, _type.Properties.Select(property => property.Name)));
        _tags = output.TagName switch { "tbody" => ("tr", "td"), "ul" or "ol" => ("li", "div"), _ => ("div", "div") };
        _html = services.GetRequiredService<IHtmlHelper>();
        ((IViewContextAware)_html).Contextualize(view);
    }

    public async Task RenderAsync(string? addText)
    {
        var content = _output.Content;
        _output.TagMode = TagMode.StartTagAndEndTag;
        _output.Attributes.SetAttribute("data-prebind-rows", _name);

        // The names keep the rows' indexes in the collection, whatever the order that they are shown in.
        var rows = CollectionType.Items(_rows.Model).Index().Where(row => row.Item is not null);
        foreach (var (index, row) in _position is null ? rows : rows.OrderBy(row => _position.Get(row.Item!)))
        {
            await AppendRowAsync(content, row, Labels.Of(index));
        }

        content.AppendHtml("<template>");
        await AppendRowAsync(content, _type.TryCreateBlank(), Labels.Template);
        var span = _tags.Cell == "td" ? " colspan=\"100\"" : "";
        content.AppendHtml($"</template><{_tags.Row} data-prebind-footer><{_tags.Cell}{span}>");
        AppendButton(content, "add", addText ?? _messages.Format(Messages.AddRow));
        content.AppendHtml($"</{_tags.Cell}></{_tags.Row}>");

        // A script inside a template would never run.
        if (!Labels.IsInTemplate(_name))
        {
            Asset.RowsScript.AppendScriptTag(_output.PostElement, _view.HttpContext.Request.PathBase);
        }
    }

    private async Task AppendRowAsync(IHtmlContentBuilder content, object? row, string label)
    {
        var prefix = $"{_name}[{label}]";
        var data = new ViewDataDictionary<object?>(_view.ViewData, row);
        data.TemplateInfo.HtmlFieldPrefix = prefix;
        content.AppendFormat(CultureInfo.InvariantCulture, $"<{_tags.Row} data-prebind-row=\"{{0}}\">", prefix);
        content.AppendHtml(await _html.PartialAsync(_partial, row, data));
        content.AppendHtml($"<{_tags.Cell} data-prebind-actions>");
        if (_position is not null)
        {
            content.AppendFormat(
                CultureInfo.InvariantCulture, "<input type=\"hidden\" name=\"{0}.{1}\" value=\"{2}\" data-prebind=\"position\">",
                prefix, _position.Name, (row is null ? null : _position.Get(row)) ?? "");
            AppendButton(content, "up", _messages.Format(Messages.MoveUp));
            AppendButton(content, "down", _messages.Format(Messages.MoveDown));
        }

        var remove = _messages.Format(Messages.RemoveRow);
        content.AppendFormat(CultureInfo.InvariantCulture, "<label><input type=\"checkbox\" name=\"{0}.{1}\" value=\"true\"> {2}</label>",
            prefix, MemberPath.RemoveMarker, remove);
        AppendButton(content, "remove", remove);
        AppendButton(content, "restore", _messages.Format(Messages.RestoreRow));
        content.AppendHtml($"</{_tags.Cell}></{_tags.Row}>");
    }

    // The script shows the buttons, which do nothing without it.
    private static void AppendButton(IHtmlContentBuilder content, string action, string text) =>
        content.AppendHtml($"<button type=\"button\" data-prebind-action=\"{action}\" hidden>").Append(text).AppendHtml("</button>");
}
