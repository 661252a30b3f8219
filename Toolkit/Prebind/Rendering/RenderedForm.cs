using Microsoft.AspNetCore.Http;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>One form as the view wrote it: its controls, the members that they lead to, and the markup to send.</summary>
internal sealed class RenderedForm
{
    private readonly List<FormField> _fields;
    private readonly List<(BoundObject Bound, ShownRow Root)> _shown = [];
    private Dictionary<object, ShownRow>? _byInstance;

    public RenderedForm(ReadOnlyMemory<char> html, string? formId)
    {
        Form = FormReader.Read(html, formId);
        Markup = new HtmlPatch(Form.Html);
        _fields = FormField.Of(Form.Elements);
    }

    public FormReader Form { get; }

    public HtmlPatch Markup { get; }

    /// <summary>The most rows that any one collection has, once the form is sealed.</summary>
    public int MostRows { get; private set; }

    private IEnumerable<ShownRow> Rows => _shown.SelectMany(shown => shown.Root.All());

    /// <summary>Finds each field's member, and loads the navigations on the way. True where that changes what the view shows.</summary>
    public async ValueTask<bool> PlaceAsync(IReadOnlyList<BoundObject> objects)
    {
        var isPlaced = new bool[_fields.Count];
        var loadedMore = false;

        // A longer prefix is the more exact claim.
        foreach (var bound in objects.OrderByDescending(bound => bound.Names.Prefix.Length))
        {
            var store = bound.Loaded.Store;
            using var pause = store.PauseTracking(bound.Loaded.Entity);
            var loader = new NavigationLoader(store);
            var root = new ShownRow(store.Types.Of(bound.Current), bound.Current);
            for (var i = 0; i < _fields.Count; i++)
            {
                var start = isPlaced[i] ? -1 : bound.Names.StartOf(_fields[i].Name, root.Type);
                isPlaced[i] |= start >= 0 && root.TryPlace(_fields[i], 0, start, loader);
            }

            loadedMore |= await loader.LoadAsync();
            if (!root.IsEmpty)
            {
                _shown.Add((bound, root));
            }
        }

        return loadedMore;
    }

    public SealedTarget[] Seal(Messages messages)
    {
        var targets = new List<SealedTarget>();
        foreach (var (bound, root) in _shown)
        {
            using var pause = bound.Loaded.Store.PauseTracking(bound.Loaded.Entity);
            var sealer = new RowSealer(bound, new FieldSealer(bound.Loaded.Store, Markup, messages), Markup);
            targets.Add(new SealedTarget(bound.Target.Name, sealer.Seal(root)));
            MostRows = Math.Max(MostRows, sealer.MostRows);
        }

        return [.. targets];
    }

    /// <summary>One of an object's or row's fields, if the form has it.</summary>
    public FormField? Find(object instance, string name)
    {
        if (_byInstance is null)
        {
            _byInstance = new Dictionary<object, ShownRow>(IdentityComparer.Instance);
            foreach (var row in Rows.Where(row => row.Instance is not null))
            {
                _byInstance.TryAdd(row.Instance!, row);
            }
        }

        var found = _byInstance.GetValueOrDefault(instance)?.Fields.Find(own => own.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return found is { Name: not null } ? found.Value.Field : null;
    }

    /// <summary>After a post whose seal said nothing: shows what it held, by name alone, over the stored values that were sealed.</summary>
    public void ShowPosted(IFormCollection post, PrebindOptions options)
    {
        var fields = Rows.SelectMany(row => row.Fields).Select(shown => shown.Field);
        var removals = Rows.Select(row => row.Remove).OfType<FormField>();
        new PostEcho(post, options).Show(Form, Markup, [.. fields, .. removals]);
    }
}
