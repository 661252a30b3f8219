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
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Entities;

internal enum SaveFailureKind
{
    /// <summary>Someone else changed a value that the form changed, after it was loaded.</summary>
    ValueChanged,
    RowChanged,
    RowDeleted,
    Duplicate,
    BrokenLink,
    NotStorable,
}

/// <summary>Why a save stored nothing, with the entity and the path within it where they are known.</summary>
internal sealed record SaveFailure(SaveFailureKind Kind, object? Entity = null, string? Path = null, object? Theirs = null)
{
    /// <summary>Whether another editor is the cause.</summary>
    public bool IsConflict => Kind is SaveFailureKind.ValueChanged or SaveFailureKind.RowChanged or SaveFailureKind.RowDeleted;
}
