using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Pages;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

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
