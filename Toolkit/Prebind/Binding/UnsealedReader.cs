using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Html;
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
            await AddAsync(name, new() { Text = text, IsPresent = true, State = FieldState.Changed });
        }

        foreach (var group in files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase))
        {
            await AddAsync(group.Key, new() { Payload = group.ToList(), IsPresent = true, State = FieldState.Changed });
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
        else if (scope.Type.Paths.Resolve(name.AsSpan(start), scope.Instance) is { } member)
        {
            scope.Add(name[own..], member, value, value.Payload is null ? ControlKind.Text : ControlKind.File);
        }
    }
}
