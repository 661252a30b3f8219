using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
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
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Html;

/// <summary>What <see cref="FormReader"/> has found of one form.</summary>
/// <param name="html">The text that all positions refer to: the form's content, or a whole page.</param>
/// <param name="id">The form's id.</param>
/// <param name="own">Its own attributes.</param>
internal sealed class FormMarkup(ReadOnlyMemory<char> html, string? id, Submission own)
{
    public ReadOnlyMemory<char> Html => html;

    public string? Id => id;

    public Submission Own => own;

    /// <summary>Where its content is.</summary>
    public Range Content { get; set; } = 0..html.Length;

    /// <summary>Its controls, in the order of the document.</summary>
    public List<FormElement> Elements { get; } = [];

    /// <summary>Its buttons, and other elements, that send it somewhere.</summary>
    public List<Submission> Submitters { get; } = [];

    /// <summary>The outermost templates: where each starts, and where its content is.</summary>
    public List<(int Start, Range Content)> Templates { get; } = [];

    /// <summary>Whether a control or button outside it joins it through the <c>form</c> attribute.</summary>
    public bool IsJoined { get; set; }
}
