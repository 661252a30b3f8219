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

namespace Prebind.Metadata;

/// <summary>One step of a path: a property, or an entry of a dictionary or list.</summary>
internal abstract class Member
{
    /// <summary>The step as a path spells it: <c>City</c> or <c>[theme]</c>.</summary>
    public abstract string Name { get; }

    public abstract Shape Shape { get; }

    public StoredMember? Stored => Shape.Stored;

    /// <summary>What a new value is written to.</summary>
    public virtual Member Writer => this;

    public abstract object? Get(object owner);

    public abstract void Set(object owner, object? value);

    /// <summary>What <see cref="Restore"/> takes to bring back the present state.</summary>
    public virtual object? Save(object owner) => Get(owner);

    public virtual void Restore(object owner, object? saved) => Set(owner, saved);
}
