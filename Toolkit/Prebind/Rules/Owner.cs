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

/// <summary>An object, dictionary or list on a path, as it was loaded.</summary>
internal abstract class Owner(TypeModel? type, object? original, bool isNew, Member? via)
{
    /// <summary>Null for a dictionary or list.</summary>
    public TypeModel? Type => type;

    /// <summary>Null where there is none yet.</summary>
    public object? Original => original;

    public bool IsNew => isNew;

    /// <summary>The parent's member that holds it; null for the bound object and for a row.</summary>
    public Member? Via => via;

    public abstract Owner? Parent { get; }

    /// <summary>The owner of the path's last member. It creates no object.</summary>
    public abstract Owner OwnerOf(MemberPath path, EntityStore store);
}
