using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;

namespace Benchmarks;

/// <summary>
/// The default cache, except that a read never finds what was written. The benchmarks send the same two posts again and again, and a seal
/// that remembered its last save would have nothing left to write. So each post pays for the lookup and the entry of a fresh seal.
/// </summary>
public sealed class FreshSealCache : IDistributedCache
{
    private readonly MemoryDistributedCache _cache = new(Options.Create(new MemoryDistributedCacheOptions()));

    public byte[]? Get(string key) => _cache.Get(key + "?");

    public Task<byte[]?> GetAsync(string key, CancellationToken token = default) => _cache.GetAsync(key + "?", token);

    public void Refresh(string key) => _cache.Refresh(key);

    public Task RefreshAsync(string key, CancellationToken token = default) => _cache.RefreshAsync(key, token);

    public void Remove(string key) => _cache.Remove(key);

    public Task RemoveAsync(string key, CancellationToken token = default) => _cache.RemoveAsync(key, token);

    public void Set(string key, byte[] value, DistributedCacheEntryOptions options) => _cache.Set(key, value, options);

    public Task SetAsync(string key, byte[] value, DistributedCacheEntryOptions options, CancellationToken token = default) =>
        _cache.SetAsync(key, value, options, token);
}
