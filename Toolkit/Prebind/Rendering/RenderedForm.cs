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
    private readonly List<(BoundObject Bound, FormField Field)> _strays = [];
    private Dictionary<object, ShownRow>? _byInstance;

    /// <param name="form">The form.</param>
    /// <param name="markup">Receives the changes to its HTML.</param>
    /// <param name="companions">The hidden inputs that MVC writes after its content, for checkboxes.</param>
    public RenderedForm(FormMarkup form, HtmlPatch markup, List<FormElement>? companions = null)
    {
        Form = form;
        Markup = markup;
        _fields = FormField.Of(companions is null ? form.Elements : [.. form.Elements, .. companions]);
    }

    public FormMarkup Form { get; }

    public HtmlPatch Markup { get; }

    /// <summary>The most rows that any one collection has, once the form is sealed.</summary>
    public int MostRows { get; private set; }

    public IReadOnlyList<FormField> Fields => _fields;

    /// <summary>The bound objects, and the rows beneath them, with the fields that lead to their members.</summary>
    public IEnumerable<ShownRow> Rows => _shown.SelectMany(shown => shown.Root.All());

    /// <summary>Finds each field's member, and notes the navigations on the way.</summary>
    public void Place(List<BoundObject> objects, NavigationLoader loader)
    {
        var isPlaced = new bool[_fields.Count];
        var keys = new RenderedKeys(_fields);
        _shown.Clear();
        _strays.Clear();

        // A longer prefix is the more exact claim.
        var byPrefix = objects.Count == 1 ? objects : [.. objects.OrderByDescending(bound => bound.Names.Prefix.Length)];
        foreach (var bound in byPrefix)
        {
            using var pause = bound.Loaded.Store.PauseTracking(bound.Loaded.Entity);
            var root = new ShownRow(bound.Loaded.Store.Types.Of(bound.Current), bound.Current);
            for (var i = 0; i < _fields.Count; i++)
            {
                var start = isPlaced[i] ? -1 : bound.Names.StartOf(_fields[i].Name, root.Type);
                isPlaced[i] |= start >= 0 && root.TryPlace(_fields[i], 0, start, loader, keys);
            }

            _shown.Add((bound, root));
        }

        for (var i = 0; i < _fields.Count; i++)
        {
            if (!isPlaced[i])
            {
                NoteIfStray(_fields[i]);
            }
        }
    }

    public async ValueTask<SealedTarget[]> SealAsync(HttpContext http, ControlNotations notations, Messages messages, PageLog log)
    {
        var targets = new List<SealedTarget>();
        var mender = new ControlMender(Form, Markup, http.Request.PathBase);
        foreach (var (bound, root) in _shown)
        {
            var strays = _strays.Count == 0 ? [] : SealStrays(bound, log);

            // A form without any field is about its stored rows as a whole, as the confirmation of a deletion is.
            var isConfirmed = bound.Loaded.HasRowVersion && _shown.TrueForAll(shown => shown.Root.IsEmpty);
            if (root.IsEmpty && strays.Length == 0 && !isConfirmed)
            {
                continue;
            }

            using var pause = bound.Loaded.Store.PauseTracking(bound.Loaded.Entity);
            await new FormAudit(bound, http, log).RunAsync(root);
            var sealer = new RowSealer(bound, new FieldSealer(bound.Loaded.Store, Markup, mender, notations, messages), Markup);
            var row = sealer.Seal(root);
            targets.Add(new SealedTarget(bound.Target.Name, strays.Length == 0 ? row : row with { Fields = [.. row.Fields, .. strays] }));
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
        new PostEcho(EchoLabels.Match(post, _shown.Select(shown => shown.Root)), options).Show(Form, Markup, [.. fields, .. removals]);
    }

    private void NoteIfStray(FormField field)
    {
        if (_shown.Find(shown => StrayNames.IsMeantFor(shown.Bound, shown.Root.Type, field)).Bound is { } bound)
        {
            _strays.Add((bound, field));
        }
    }

    /// <summary>Under <c>Strict</c> they are sealed, so that a change to one is refused and an untouched one is not.</summary>
    private SealedField[] SealStrays(BoundObject bound, PageLog log)
    {
        var strays = _strays.Where(stray => stray.Bound == bound).Select(stray => stray.Field).ToList();
        var offered = strays.FindAll(field => field is { IsEditable: true, IsIgnored: false });
        if (offered.Count > 0)
        {
            log.Logger.NeverWritten(log.Page, "their names lead to no member", Log.Names(offered.Select(field => field.Name)));
        }

        var kept = strays.Where(field => bound.Target.IsStrict || field.IsIgnored);
        return [.. kept.Select(field => FieldSealer.SealLocked(field, field.Name, ControlFlags.Stray))];
    }
}
