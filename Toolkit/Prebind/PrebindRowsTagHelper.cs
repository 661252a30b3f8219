using System.ComponentModel;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Rendering;

namespace Prebind;

/// <summary>
/// Fills an element with the rows of a collection, each rendered by one partial view, with controls to add, remove and move them.
/// Public only because Razor must see it.
/// </summary>
[HtmlTargetElement(Attributes = "prebind-rows,prebind-partial")]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PrebindRowsTagHelper : TagHelper
{
    /// <summary>The collection.</summary>
    [HtmlAttributeName("prebind-rows")]
    public ModelExpression Rows { get; set; } = null!;

    /// <summary>The partial view of one row, whose model is the row.</summary>
    [HtmlAttributeName("prebind-partial")]
    public string Partial { get; set; } = "";

    /// <summary>The row's number property that holds its position. With it, rows are shown in that order and can be moved.</summary>
    [HtmlAttributeName("prebind-position")]
    public string? Position { get; set; }

    /// <summary>The text of the button that adds a row.</summary>
    [HtmlAttributeName("prebind-add")]
    public string? AddText { get; set; }

    /// <summary>Set by Razor.</summary>
    [ViewContext]
    [HtmlAttributeNotBound]
    public ViewContext ViewContext { get; set; } = null!;

    /// <inheritdoc/>
    public override Task ProcessAsync(TagHelperContext context, TagHelperOutput output) =>
        new RowsRenderer(ViewContext, Rows, Partial, Position, output).RenderAsync(AddText);
}
