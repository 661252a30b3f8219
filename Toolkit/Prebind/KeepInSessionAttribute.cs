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
/// Keeps a page property between requests, for this user in this browser, until
/// <see cref="PrebindPageExtensions.EndSession"/>. Pages share it by the property's name. A stored entity is kept by key.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class KeepInSessionAttribute : Attribute
{
    /// <summary>Whether each tab has a value of its own, named by the <c>draft</c> query value.</summary>
    public bool PerTab { get; set; }
}
