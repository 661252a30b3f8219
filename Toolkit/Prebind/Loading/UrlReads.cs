using System.Collections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Prebind.Loading;

/// <summary>Notes the URL values that each load step asks for, whether or not the URL has them. A seal holds for these values.</summary>
internal sealed class UrlReads
{
    private readonly List<(LoadStep Step, string Name)> _reads = [];

    /// <summary>The step that is running.</summary>
    public LoadStep? Step { get; set; }

    public List<string> By(Func<LoadStep, bool> counts) => _reads.FindAll(read => counts(read.Step)).ConvertAll(read => read.Name);

    public void Note(string name)
    {
        if (Step is not null)
        {
            _reads.Add((Step, name));
        }
    }

    /// <summary>Until it is disposed, notes what the app's own code takes from <c>Request.Query</c> by name.</summary>
    public IDisposable Watch(HttpContext http) => new WatchedQuery(this, http.Features);

    private sealed class WatchedQuery : IQueryFeature, IQueryCollection, IDisposable
    {
        private readonly UrlReads _reads;
        private readonly IFeatureCollection _features;
        private readonly IQueryFeature _real;

        public WatchedQuery(UrlReads reads, IFeatureCollection features)
        {
            _reads = reads;
            _features = features;
            _real = features.Get<IQueryFeature>() ?? new QueryFeature(features);
            features.Set<IQueryFeature>(this);
        }

        public IQueryCollection Query
        {
            get => this;
            set => _real.Query = value == this ? _real.Query : value;
        }

        public int Count => _real.Query.Count;

        public ICollection<string> Keys => _real.Query.Keys;

        public StringValues this[string key] => TryGetValue(key, out var value) ? value : default;

        public bool ContainsKey(string key) => TryGetValue(key, out _);

        public bool TryGetValue(string key, out StringValues value)
        {
            _reads.Note(key);
            return _real.Query.TryGetValue(key, out value);
        }

        public IEnumerator<KeyValuePair<string, StringValues>> GetEnumerator() => _real.Query.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public void Dispose() => _features.Set(_real);
    }
}
