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
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Rules;

/// <summary>How the members of a form object correspond to its entity's, so that the entity's protections hold for them too.</summary>
internal abstract class Mirror
{
    public abstract TypeModel Entity { get; }

    /// <summary>The entity's member for a form's, and whether its value is copied as it is.</summary>
    public abstract (MemberPath Path, bool IsExact)? PathOf(MemberPath formPath);

    public abstract Mirror? RowsOf(MemberPath formPath);

    /// <summary>The form object of an entity with nothing entered, so that a new row starts from the entity's defaults.</summary>
    public abstract object? CreateBlank(IServiceProvider services);
}
