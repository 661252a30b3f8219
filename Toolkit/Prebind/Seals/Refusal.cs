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

namespace Prebind.Seals;

/// <summary>Why a seal was refused: for the log and the counter, and for the user.</summary>
internal sealed record Refusal(string Reason, string Message)
{
    public static readonly Refusal Missing = new("missing", Messages.SealMissing);
    public static readonly Refusal Altered = new("altered", Messages.SealAltered);
    public static readonly Refusal Expired = new("expired", Messages.SealExpired);
    public static readonly Refusal OtherUser = new("of another user", Messages.SealOfOtherUser);
    public static readonly Refusal OtherRow = new("of another row", Messages.SealOfOtherRow);
    public static readonly Refusal OtherHandler = new("of another page or handler", Messages.SealOfOtherHandler);
}
