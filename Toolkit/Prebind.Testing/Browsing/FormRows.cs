using System.Globalization;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Microsoft.AspNetCore.Mvc.Rendering;
using Prebind.Metadata;

namespace Prebind.Testing.Browsing;

/// <summary>Adds and removes rows as Prebind's <c>rows.js</c> does, also in markup of the app's own.</summary>
internal sealed class FormRows(FormControls controls)
{
    private readonly Dictionary<string, List<INode>> _added = [];

    /// <summary>Returns what the new row's names begin with.</summary>
    public string Add(string collection)
    {
        ArgumentNullException.ThrowIfNull(collection);
        var templates = controls.Form.QuerySelectorAll<IHtmlTemplateElement>("template").ToList();
        var template = templates.Find(own => CollectionOf(own) == collection) ?? throw new InvalidOperationException(
            $"The form has no <template> for rows of `{collection}`. It has them for: "
            + $"{string.Join(", ", templates.Select(CollectionOf).OfType<string>().DefaultIfEmpty("none"))}.");
        var indexes = controls.All.Select(control => control.FieldName).Concat(_added.Keys).Select(name => IndexIn(name, collection));
        var row = NameOf(collection, indexes.DefaultIfEmpty(-1).Max() + 1);
        var copy = (IDocumentFragment)template.Content.Clone();
        Rename(copy, collection + Labels.Placeholder, row);
        Position(copy, collection);
        _added[row] = [.. copy.ChildNodes];
        template.Before([.. _added[row]]);
        return row;
    }

    public void Remove(string collection, int index)
    {
        var row = NameOf(collection, index);
        if (_added.TryGetValue(row, out var nodes))
        {
            nodes.ForEach(node => node.RemoveFromParent());
        }
        else
        {
            controls.Set($"{row}.{MemberPath.RemoveMarker}", ["true"]);
        }
    }

    private static string NameOf(string collection, int index) => $"{collection}[{Labels.Of(index)}]";

    private static string? CollectionOf(IHtmlTemplateElement template) => template.Content.QuerySelectorAll("[name*='[*].']")
        .Select(control => control.FieldName.Split(Labels.Placeholder)[0]).FirstOrDefault();

    /// <summary>Negative for a name outside the collection, or in a row whose label is no index.</summary>
    private static int IndexIn(string name, string collection) =>
        name.StartsWith(collection + "[", StringComparison.Ordinal) ? Labels.IndexOf(name[(collection.Length + 1)..].Split(']')[0]) : -1;

    private static string IdOf(string name) => TagBuilder.CreateSanitizedId(name, "_");

    private static void Rename(IDocumentFragment content, string from, string to)
    {
        foreach (var element in content.QuerySelectorAll("*"))
        {
            foreach (var attribute in element.Attributes)
            {
                var named = attribute.Value.Replace(from, to, StringComparison.Ordinal);
                attribute.Value = named.Replace(IdOf(from), IdOf(to), StringComparison.Ordinal);
            }

            if (element is IHtmlTemplateElement inner)
            {
                Rename(inner.Content, from, to);
            }
        }
    }

    /// <summary>Puts the new row after the last.</summary>
    private void Position(IDocumentFragment copy, string collection)
    {
        var last = controls.All.LastOrDefault(control => control.HasMarker("position") && IndexIn(control.FieldName, collection) >= 0
            && control.FieldName.IndexOf('[', collection.Length + 1) < 0);
        if (last is not null && long.TryParse(controls.TextOf(last), CultureInfo.InvariantCulture, out var position))
        {
            copy.QuerySelectorAll("input").LastOrDefault(input => input.HasMarker("position"))
                ?.SetAttribute("value", (position + 1).ToString(CultureInfo.InvariantCulture));
        }
    }
}
