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
/// Binds the post onto the loaded object, or onto a new one where nothing loads it.
/// Only fields that the rendered form offered, and that the user changed, are written.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class BindOntoAttribute : Attribute, IBinderTypeProviderMetadata
{
    /// <summary>
    /// The only paths that may be written: <c>Address.City</c>, <c>Lines[].Price</c>, or <c>Address</c> for all beneath it.
    /// </summary>
    public string[]? Only { get; set; }

    /// <summary>Paths that are never written, in the notation of <see cref="Only"/>.</summary>
    public string[] Except { get; set; } = [];

    /// <summary>The prefix of the field names. By default the member's name; empty for none.</summary>
    public string? Prefix { get; set; }

    /// <summary>The handlers that bind, named without <c>On</c> and <c>Async</c>. By default every handler that takes a body.</summary>
    public string[]? Handlers { get; set; }

    /// <summary>
    /// Whether a post needs the seal of a rendered form. <see langword="false"/> serves JSON, scripts and GET filters,
    /// and requires <see cref="Only"/>.
    /// </summary>
    public bool Sealed { get; set; } = true;

    /// <summary>What happens when someone else changed the object after the form was rendered.</summary>
    public ConflictMode Conflicts { get; set; }

    /// <summary>The loaded entity that this form object is filled from, and that its changes flow back to.</summary>
    public string? MapTo { get; set; }

    Type IBinderTypeProviderMetadata.BinderType => typeof(MissingSetupBinder);

    BindingSource IBindingSourceMetadata.BindingSource => BindingSource.Custom;
}
