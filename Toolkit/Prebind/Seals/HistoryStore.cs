using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Options;
using Prebind.Diagnostics;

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
                ? JsonSerializer.Deserialize(ProtectorOf(seal).Unprotect(stored), HistoryJson.Default.SealHistory)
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
        var json = JsonSerializer.SerializeToUtf8Bytes(history, HistoryJson.Default.SealHistory);
        byte[] stored = [Version, .. ProtectorOf(seal).Protect(json)];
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
