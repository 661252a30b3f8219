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

/// <summary>Supplies the form object of a target with <c>MapTo</c>, filled from its entity.</summary>
internal sealed class FillStep(Target target) : LoadStep
{
    public static FillStep For(Target target) => new(target)
    {
        Description = $"{target.Name} (filled from {target.Options.MapTo})",
        Supplies = new Supply(target.Name, target.Type.Type),
        Rank = (Phases.Blank, 0),
        Needs = [new Need(target.Options.MapTo!, typeof(object), IsOptional: false)],
    };

    public override async ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        if (context.Values.Bag.Get<object>(target.Options.MapTo!) is null)
        {
            return new NotFoundResult();
        }

        await context.Loader.FillAsync(target);
        return null;
    }
}
