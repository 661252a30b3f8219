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

/// <summary>What working out a page's plan needs of the app.</summary>
internal sealed record PlanServices(
    TypeCatalog Types, EntityCatalog Entities, IServiceProviderIsService Registered, ParameterBinder Binder,
    IEnumerable<IFormMapSource> MapSources, IOptions<PrebindOptions> Options);

/// <summary>The page that a plan is being worked out for.</summary>
/// <param name="Services">The app's services.</param>
/// <param name="Members">The page model's members.</param>
/// <param name="RouteValues">The names in its route templates.</param>
internal sealed record PlanContext(PlanServices Services, PageMembers Members, IReadOnlySet<string> RouteValues)
{
    public bool IsStrict => Services.Options.Value.Strict;

    public string NameOf(string member) => $"{Members.Type.FullName?.Replace('+', '.')}.{member}";
}
