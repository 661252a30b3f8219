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
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Caching.Distributed;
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

/// <summary>Keeps each seal's history in the cache. A seal works without it, so a cache that fails does not fail the post.</summary>
internal sealed class HistoryStore(IDistributedCache cache, IDataProtectionProvider protection, IOptions<PrebindOptions> options)
{
    private const byte Version = 1;

    private readonly IDataProtector _protector = protection.CreateProtector("Prebind.SealHistory");

    public async ValueTask<SealHistory?> ReadAsync(Seal seal, PageLog log)
    {
        try
        {
            return await cache.GetAsync(KeyOf(seal)) is [Version, .. var stored]
                ? JsonSerializer.Deserialize<SealHistory>(ProtectorOf(seal).Unprotect(stored))
                : null;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            log.Logger.HistoryUnavailable(log.Page, exception.GetType().Name);
            return null;
        }
    }

    public async ValueTask WriteAsync(Seal seal, SealHistory history, PageLog log)
    {
        byte[] stored = [Version, .. ProtectorOf(seal).Protect(JsonSerializer.SerializeToUtf8Bytes(history))];
        try
        {
            await cache.SetAsync(KeyOf(seal), stored, new() { AbsoluteExpirationRelativeToNow = options.Value.SealLifetime });
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            log.Logger.HistoryUnavailable(log.Page, exception.GetType().Name);
        }
    }

    private static string KeyOf(Seal seal) => $"Prebind:Saved:{seal.Id:N}";

    private IDataProtector ProtectorOf(Seal seal) => _protector.CreateProtector(KeyOf(seal));
}
