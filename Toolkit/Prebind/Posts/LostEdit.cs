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
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Posts;

/// <summary>A change of the user's that is not written.</summary>
/// <param name="Label">How a message names the field.</param>
/// <param name="Text">What was entered; null where that may not be shown.</param>
internal sealed record LostEdit(string Label, string? Text)
{
    /// <summary>Where it stands in a JSON body.</summary>
    public string? Place { get; init; }

    /// <summary>Whether its control's name is not the one that would lead to the member.</summary>
    public bool IsStray { get; init; }

    public static LostEdit Of(Property member, StringValues text) => new(member.DisplayName, member.IsSecret ? null : text.ToString());

    public static LostEdit Of(Property? member, Control control, in PostedValue value)
    {
        var isSecret = control.Kind == ControlKind.Password || (member?.IsSecret ?? Property.LooksSecret(control.Name));
        return new LostEdit(member?.DisplayName ?? control.Name, isSecret || value.Payload is not null ? null : value.Text.ToString())
        {
            Place = (value.Payload as PostedJson)?.Place,
            IsStray = control.Flags.HasFlag(ControlFlags.Stray),
        };
    }
}
