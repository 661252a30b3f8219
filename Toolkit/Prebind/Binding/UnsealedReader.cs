using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Binding;

/// <summary>Reads named values that no form offered: a script's post, a query string or route values.</summary>
internal sealed class UnsealedReader(Subject subject, PrebindOptions options)
{
    public OpenScope Root { get; } = new(subject.Store.Types.Of(subject.Current), subject.Current);

    public async ValueTask AddAsync(IEnumerable<KeyValuePair<string, StringValues>> values, IEnumerable<IFormFile> files)
    {
        foreach (var (name, text) in values)
        {
            await AddAsync(name, new() { Text = text, State = FieldState.Changed });
        }

        foreach (var group in files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase))
        {
            await AddAsync(group.Key, new() { Payload = group.ToList(), State = FieldState.Changed });
        }
    }

    /// <summary>A new object has no stored values to keep, so the fields that its post leaves out are validated too.</summary>
    public void AddAbsent(IEnumerable<string> only)
    {
        var named = Root.Names
            .Select(name => subject.Names.StartOf(name, Root.Type) is >= 0 and var start
                ? Root.Type.Paths.Resolve(name.AsSpan(start), Root.Instance)?.Text
                : null)
            .ToHashSet();
        foreach (var path in only.Select(rule => Root.Type.Paths.Resolve(rule, Root.Instance))
            .Where(path => path is { Last: Property } && !named.Contains(path.Text)))
        {
            Root.Add(subject.Names.Prefix.Length == 0 ? path!.Text : $"{subject.Names.Prefix}.{path!.Text}",
                default, path.Last.Shape.Kind == ShapeKind.File ? ControlKind.File : ControlKind.Text);
        }
    }

    private async ValueTask AddAsync(string name, PostedValue value)
    {
        var (scope, own, start) = (Root, 0, subject.Names.StartOf(name, Root.Type));
        if (start < 0)
        {
            return;
        }

        FormLimits.CheckName(name, options);
        while (scope.Type.Paths.ResolveRows(name.AsSpan(start), scope.Instance, out var open, out var close) is { } path)
        {
            if (Labels.IndexOf(name.AsSpan((start + open + 1)..(start + close))) is not (>= 0 and var index))
            {
                return;
            }

            scope = (await scope.RowsAsync(name[own..(start + open)], path, subject, options)).At(index);
            own = start += close + 2;
        }

        if (scope != Root && name.AsSpan(start).Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            scope.IsRemoved = value.Text.Contains("true", StringComparer.OrdinalIgnoreCase);
        }
        else if (scope.Type.Paths.Resolve(name.AsSpan(start), scope.Instance) is not null)
        {
            scope.Add(name[own..], value, value.Payload is null ? ControlKind.Text : ControlKind.File);
        }
    }
}
