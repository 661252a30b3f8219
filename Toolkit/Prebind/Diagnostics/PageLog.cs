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

namespace Prebind.Diagnostics;

/// <summary>The logger and the counters, for one page.</summary>
internal sealed class PageLog(ILogger logger, Telemetry telemetry, string page)
{
    public ILogger Logger => logger;

    /// <summary>The page's path, which seals and logs name it by.</summary>
    public string Page => page;

    public void Ignored(List<IgnoredField> fields)
    {
        if (fields.Count == 0)
        {
            return;
        }

        foreach (var alike in fields.GroupBy(field => field.Reason))
        {
            logger.FieldsIgnored(page, alike.Count(), alike.Key, Log.Names(alike.Select(field => field.Name)));
            telemetry.Ignored(page, alike.Key, alike.Count());
        }
    }

    public void Conflicts(int count) => telemetry.Conflicts(page, count);

    public void SealRefused(string reason, string hint)
    {
        logger.SealRefused(page, reason, hint);
        telemetry.Refused(page, reason);
    }
}
