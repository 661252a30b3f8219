using System.Collections;
using System.Reflection;
using Microsoft.AspNetCore.Http;

namespace Prebind.Metadata;

/// <summary>An object graph as it was loaded: a shallow copy of each object and collection in it.</summary>
internal sealed class Snapshot
{
    private readonly Dictionary<object, object> _copies = new(IdentityComparer.Instance);

    /// <summary>The copies of objects that hold no others. Most posts end in a redirect, and then nobody looks them up.</summary>
    private readonly List<(object Instance, object Copy)> _leaves = [];

    public Snapshot(TypeCatalog types, object root)
    {
        Root = root;
        var pending = new Stack<object>();
        var type = types.Of(root);
        for (var instance = root; instance is not null; pending.TryPop(out instance))
        {
            type = type.Type == instance.GetType() ? type : types.Of(instance);
            if (type.Branches.Length == 0)
            {
                _leaves.Add((instance, ClrTypes.Clone(instance)));
            }
            else if (_copies.TryAdd(instance, ClrTypes.Clone(instance)))
            {
                foreach (var branch in type.Branches)
                {
                    Visit(branch.Shape, branch.Peek(instance), pending);
                }
            }
        }
    }

    public object Root { get; }

    public bool Contains(object instance) => AllCopies().ContainsKey(instance);

    /// <summary>The object as loaded, or the object itself if it came later.</summary>
    public object AsLoaded(object instance) => AllCopies().TryGetValue(instance, out var copy) ? copy : instance;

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

    private Dictionary<object, object> AllCopies()
    {
        if (_leaves.Count > 0)
        {
            _copies.EnsureCapacity(_copies.Count + _leaves.Count);
            foreach (var (instance, copy) in _leaves)
            {
                _copies.TryAdd(instance, copy);
            }

            _leaves.Clear();
        }

        return _copies;
    }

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
                    _leaves.EnsureCapacity(_leaves.Count + items.Length);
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
