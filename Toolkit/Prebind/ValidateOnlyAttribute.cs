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

/// <summary>Makes validation rules of a property, or the object-level rules of a class, hold for some handlers only.</summary>
/// <param name="rules">The types of the validation attributes meant. None means all.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter | AttributeTargets.Class, AllowMultiple = true)]
public sealed class ValidateOnlyAttribute(params Type[] rules) : Attribute
{
    /// <summary>The types of the validation attributes meant. None means all.</summary>
    public Type[] Rules { get; } = rules;

    /// <summary>The handlers that the rules hold for, named without <c>On</c> and <c>Async</c>.</summary>
    public string[] Handlers { get; set; } = [];
}
