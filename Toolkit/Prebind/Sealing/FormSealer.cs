using Microsoft.AspNetCore.Http;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Sealing;

/// <summary>Reads one rendered form, and works out its seal's contents and the markup to send.</summary>
internal sealed class FormSealer
{
    private readonly List<FormField> _groups;
    private readonly List<(Subject Subject, FormLayout Layout)> _layouts = [];
    private Dictionary<object, FormLayout>? _byInstance;

    public FormSealer(ReadOnlyMemory<char> html, string? formId)
    {
        Form = FormReader.Read(html, formId);
        Markup = new(Form.Html);
        _groups = FormField.Of(Form.Elements);
    }

    public FormReader Form { get; }

    public HtmlPatch Markup { get; }

    public bool HasFields => _layouts.Count > 0;

    public int MostRows { get; private set; }

    /// <summary>Finds each control's member, and loads the navigations on the way. True where that changed what the view would show.</summary>
    public async ValueTask<bool> PlaceAsync(IReadOnlyList<Subject> subjects)
    {
        var placed = new bool[_groups.Count];
        var loadedMore = false;

        // A longer prefix is the more exact claim.
        foreach (var subject in subjects.OrderByDescending(subject => subject.Names.Prefix.Length))
        {
            using var pause = subject.Store.PauseTracking(subject.Entity);
            var loader = new NavigationLoader(subject.Store);
            var layout = new FormLayout(subject.Store.Types.Of(subject.Current), subject.Current);
            for (var i = 0; i < _groups.Count; i++)
            {
                placed[i] = placed[i] || (subject.Names.StartOf(_groups[i].Name, layout.Type) is >= 0 and var start
                    && layout.TryPlace(_groups[i], 0, start, loader));
            }

            loadedMore |= await loader.LoadAsync();
            if (!layout.IsEmpty)
            {
                _layouts.Add((subject, layout));
            }
        }

        return loadedMore;
    }

    public SealedTarget[] Seal(Messages messages) => [.. _layouts.Select(placed =>
    {
        using var pause = placed.Subject.Store.PauseTracking(placed.Subject.Entity);
        var sealer = new ScopeSealer(placed.Subject, Markup, messages);
        var root = sealer.Seal(placed.Layout);
        MostRows = Math.Max(MostRows, sealer.MostRows);
        return new SealedTarget(placed.Subject.Name, root);
    })];

    /// <summary>The control of one of an object's or row's fields, if the form has it.</summary>
    public FormField? Find(object instance, string name)
    {
        _byInstance ??= _layouts.SelectMany(placed => WithRows(placed.Layout)).Where(layout => layout.Instance is not null)
            .DistinctBy(layout => layout.Instance, IdentityComparer.Instance)
            .ToDictionary(layout => layout.Instance!, layout => layout, (IEqualityComparer<object>)IdentityComparer.Instance);
        return _byInstance.GetValueOrDefault(instance)?.Fields
            .Where(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(field => (FormField?)field.Group).FirstOrDefault();
    }

    /// <summary>After a post whose seal said nothing: shows what it held, by name alone, over the stored values that were sealed.</summary>
    public void ShowPosted(IFormCollection post, PrebindOptions options) =>
        new PostEcho(post, options).Show(Form, Markup, [.. _layouts.SelectMany(placed => GroupsOf(placed.Layout))]);

    private static IEnumerable<FormLayout> WithRows(FormLayout layout) =>
        layout.Collections.SelectMany(rows => rows.Rows).SelectMany(WithRows).Prepend(layout);

    private static IEnumerable<FormField> GroupsOf(FormLayout layout) => layout.Fields.Select(field => field.Group)
        .Concat(layout.Remove is { } remove ? [remove] : [])
        .Concat(layout.Collections.SelectMany(rows => rows.Rows).SelectMany(GroupsOf));
}
