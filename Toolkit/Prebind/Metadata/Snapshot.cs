using System.Collections;
using System.Reflection;
using Microsoft.AspNetCore.Http;

namespace Prebind.Metadata;

/// <summary>An object graph as it was loaded: a shallow copy of each object and collection in it.</summary>
internal sealed class Snapshot
{
    private readonly Dictionary<object, object> _copies = new(IdentityComparer.Instance);

    public Snapshot(TypeCatalog types, object root)
    {
        Root = root;
        var pending = new Stack<object>();
        pending.Push(root);
        TypeModel? type = null;
        while (pending.TryPop(out var instance))
        {
            if (!_copies.TryAdd(instance, ClrTypes.Clone(instance)))
            {
                continue;
            }

            type = type?.Type == instance.GetType() ? type : types.Of(instance);
            foreach (var branch in type.Branches)
            {
                Visit(branch.Shape, branch.Peek(instance), pending);
            }
        }
    }

    public object Root { get; }

    public bool Contains(object instance) => _copies.ContainsKey(instance);

    /// <summary>The object as loaded, or the object itself if it came later.</summary>
    public object AsLoaded(object instance) => _copies.GetValueOrDefault(instance, instance);

    /// <summary>The value that a path had as loaded. A navigation that was loaded since counts as it is now.</summary>
    public object? Read(object root, MemberPath path, Func<object, bool> isStored)
    {
        object? current = root;
        object? loaded = root;
        foreach (var step in path.Steps)
        {
            current = current is null || !path.CrossesNavigation ? null : step.Get(current);
            loaded = loaded is null ? null : Read(AsLoaded(loaded), step);
            if (loaded is null && current is not null && step.Stored?.Navigates is not null && isStored(current))
            {
                loaded = current;
            }
        }

        return loaded is IEnumerable and not string ? AsLoaded(loaded) : loaded;
    }

    private static object? Read(object owner, Member step) =>
        step is Property { Shape.Kind: not ShapeKind.Value } property ? property.Peek(owner) : step.Get(owner);

    private void Visit(Shape shape, object? value, Stack<object> pending)
    {
        switch (shape.Kind)
        {
            case ShapeKind.Object when value is not null && (shape.Model.IsTracked || !IsFrameworkObject(value)):
                pending.Push(value);
                break;
            case ShapeKind.Dictionary when value is IDictionary entries && _copies.TryAdd(value, new Hashtable(entries)):
                foreach (var entry in entries.Values)
                {
                    Visit(shape.Element, entry, pending);
                }

                break;
            case ShapeKind.Rows or ShapeKind.ValueList when value is not null:
                var items = CollectionType.Items(value);
                if (_copies.TryAdd(value, items) && shape.Kind == ShapeKind.Rows)
                {
                    _copies.EnsureCapacity(_copies.Count + items.Length);
                    pending.EnsureCapacity(pending.Count + items.Length);
                    foreach (var item in items)
                    {
                        Visit(shape.Element, item, pending);
                    }
                }

                break;
        }
    }

    // A model may hold a stream, a task or the HttpContext. They are not data, and a copy may own their resources.
    private static bool IsFrameworkObject(object value) =>
        value is IDisposable or Delegate or MarshalByRefObject or MemberInfo or HttpContext
        || value.GetType().Namespace?.StartsWith("System.", StringComparison.Ordinal) == true;
}
