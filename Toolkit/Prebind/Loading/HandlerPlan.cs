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
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Loading;

/// <summary>What runs for one handler, and in which order.</summary>
internal sealed class HandlerPlan
{
    public required string Name { get; init; }

    /// <summary>The handler's parameters that Prebind supplies.</summary>
    public required Argument[] Arguments { get; init; }

    public required LoadStep[] Preload { get; init; }

    public required LoadStep[] BeforeRender { get; init; }

    public required List<(LoadStep Step, string Reason)> Skipped { get; init; }

    /// <summary>One for each name.</summary>
    public required Target[] Targets { get; init; }

    /// <summary>The steps that lead to one value, in order.</summary>
    public IEnumerable<LoadStep> StepsFor(string name) => Preload.FirstOrDefault(step => step.IsSupplierOf(name)) is { } supplier
        ? supplier.Needs.Where(need => !supplier.IsSupplierOf(need.Name)).SelectMany(need => StepsFor(need.Name)).Append(supplier)
        : [];
}
