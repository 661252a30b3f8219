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

/// <summary>Supplies the object of a target, or of a kept property, that nothing loads.</summary>
internal sealed class BlankStep : LoadStep
{
    /// <param name="name">The value's name.</param>
    /// <param name="type">Its type.</param>
    /// <param name="isEarly">Whether it is there before the page's hooks run, so that they can prepare it.</param>
    public static BlankStep For(string name, TypeModel type, bool isEarly) => new()
    {
        Description = $"{name} (new)",
        Supplies = new Supply(name, type.Type),
        Rank = (isEarly ? Phases.Entity : Phases.Blank, int.MaxValue),
    };

    public override ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        context.Values.Supply(Supplies!.Name, context.Store.Types[Supplies.Type], context.Store);
        return ValueTask.FromResult<IActionResult?>(null);
    }
}
