using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Http;
using Prebind.Diagnostics;
using Prebind.Entities;

namespace Prebind.Sealing;

/// <summary>Reads one rendered form, and works out its seal's contents and the markup to send.</summary>
internal sealed class FormSealer
{
    private readonly ReadOnlyMemory<char> _html;
    private readonly string? _formId;
    private readonly HtmlEncoder _encoder;
    private readonly List<ControlGroup> _groups;
    private readonly List<(Subject Subject, FormLayout Layout)> _layouts = [];

    public FormSealer(Memory<char> html, string? formId, HtmlEncoder encoder)
    {
        // The tokenizer takes U+FFFF for the end of its input.
        html.Span.Replace('\uFFFF', '\uFFFD');
        (_html, _formId, _encoder) = (html, formId, encoder);
        Form = FormReader.Read(_html, formId);
        Markup = new(_html, encoder);
        _groups = ControlGroup.Of(Form.Elements);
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

    /// <summary>After a post whose seal said nothing: shows what it held, by name alone, over the stored values that were sealed.</summary>
    public void ShowPosted(IFormCollection post)
    {
        var fields = _layouts.SelectMany(placed => GroupsOf(placed.Layout)).Where(group => !group.Main.InTemplate).ToList();
        if (fields.Exists(group => post.ContainsKey(group.Name)))
        {
            foreach (var group in fields.Where(group => post.ContainsKey(group.Name)
                || group.Main.Kind is ControlKind.Checkbox or ControlKind.MultiSelect))
            {
                Markup.Show(group, post[group.Name]);
            }
        }
    }

    /// <summary>After such a post: the form with a copy of the template for each row that the user had added.</summary>
    public FormSealer WithPostedRows(IFormCollection post, int maxRows)
    {
        var names = _groups.Select(group => group.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var copies = new HtmlPatch(_html, _encoder);
        foreach (var (start, content) in Form.Templates)
        {
            var first = Form.Elements.Find(element => element.Tag.Start.Value > start && element.Tag.End.Value <= content.End.Value)?.Name ?? "";
            var prefix = first[..(first.IndexOf("[*]", StringComparison.Ordinal) + 1)];
            var labels = post.Keys
                .Where(name => prefix.Length > 0 && !names.Contains(name) && name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                .Select(name => Labels.IndexOf(name.AsSpan(prefix.Length, Math.Max(0, name.IndexOf(']', prefix.Length) - prefix.Length))))
                .Where(index => index >= 0).Distinct().Take(maxRows)
                .Where(index => !names.Contains($"{prefix}{index}{first[(prefix.Length + 1)..]}"));
            foreach (var index in labels)
            {
                copies.Insert(start, _html[content].ToString().Replace(prefix + "*]", $"{prefix}{index}]", StringComparison.Ordinal));
            }
        }

        return new(copies.ToString().ToCharArray(), _formId, _encoder);
    }

    private static IEnumerable<ControlGroup> GroupsOf(FormLayout layout) => layout.Fields.Select(field => field.Group)
        .Concat(layout.Remove is { } remove ? [remove] : [])
        .Concat(layout.Collections.SelectMany(rows => rows.Rows).SelectMany(GroupsOf));
}
