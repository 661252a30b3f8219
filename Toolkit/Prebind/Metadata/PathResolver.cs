using System.Collections.Concurrent;

namespace Prebind.Metadata;

/// <summary>Turns field names such as <c>address.city</c> or <c>Settings[theme]</c> into the members of one type.</summary>
internal sealed class PathResolver(TypeModel type)
{
    // Unsealed posts choose their own names, and a recursive type has endlessly many.
    private const int MaxCached = 1024;

    private readonly ConcurrentDictionary<string, MemberPath>.AlternateLookup<ReadOnlySpan<char>> _cache =
        new ConcurrentDictionary<string, MemberPath>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private int _cached;

    /// <summary>
    /// The index of the bracket that closes the one at <paramref name="open"/>, or -1. A dictionary key may hold brackets itself.
    /// </summary>
    public static int CloseOf(ReadOnlySpan<char> name, int open)
    {
        for (var i = open + 1; i < name.Length; i++)
        {
            if (name[i] == ']' && (i + 1 == name.Length || name[i + 1] is '.' or '['))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>The length of the member's name with which a path begins.</summary>
    public static int EndOfStep(ReadOnlySpan<char> name)
    {
        var end = name.IndexOfAny('.', '[');
        return end < 0 ? name.Length : end;
    }

    /// <summary>Resolves a name that enters no row. The instance decides where a member's declared type is a base class.</summary>
    public MemberPath? Resolve(ReadOnlySpan<char> name, object? instance = null)
    {
        if (_cache.TryGetValue(name, out var path))
        {
            return path;
        }

        path = Walk(name, null);
        if (path is { Rest: "" } && !name.Contains('[') && Interlocked.Increment(ref _cached) <= MaxCached)
        {
            path.IsShared = true;
            _cache[name] = path;
        }

        return path ?? (instance is null ? null : Walk(name, instance));
    }

    /// <summary>Resolves the collection in a name such as <c>Lines[3].Price</c>, and says where its brackets are.</summary>
    public MemberPath? ResolveRows(ReadOnlySpan<char> name, object? instance, out int open, out int close)
    {
        open = name.IndexOf('[');
        while (open >= 0)
        {
            close = CloseOf(name, open);
            if (close < 0)
            {
                break;
            }

            if (Resolve(name[..open], instance) is { Last.Shape.Kind: ShapeKind.Rows, Rest: "" } rows)
            {
                return close + 2 < name.Length && name[close + 1] == '.' ? rows : null;
            }

            var next = name[close..].IndexOf('[');
            open = next < 0 ? -1 : close + next;
        }

        close = -1;
        return null;
    }

    /// <summary>The member that a name leads to, through any rows; null where it leads to none.</summary>
    public Property? FindMember(ReadOnlySpan<char> name, object? instance = null)
    {
        if (ResolveRows(name, instance, out _, out var close) is not { } rows)
        {
            return Resolve(name.EndsWith("[]") ? name[..^2] : name, instance)?.Property;
        }

        var rest = name[(close + "].".Length)..];
        return rest.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase)
            ? rows.Property
            : rows.Last.Shape.Element.Model.Paths.FindMember(rest);
    }

    private MemberPath? Walk(ReadOnlySpan<char> name, object? instance)
    {
        var steps = new List<Member>();
        var owner = type;
        while (true)
        {
            var end = EndOfStep(name);
            if (owner.Find(name[..end]) is not Member step)
            {
                return null;
            }

            name = name[end..];
            Take(step);
            while (name.StartsWith('[') && step.Shape.Kind is ShapeKind.Dictionary or ShapeKind.ValueList)
            {
                var close = CloseOf(name, 0);
                if (close < 0 || Item.TryCreate(step.Shape, name[1..close].ToString()) is not { } item)
                {
                    return null;
                }

                name = name[(close + 1)..];
                step = item;
                Take(step);
            }

            if (name.IsEmpty || step.Shape.HasOwnBinder
                || (step is Item && name.Equals("." + MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase)))
            {
                return new([.. steps], name.ToString());
            }

            if (name[0] != '.' || step.Shape.Kind != ShapeKind.Object)
            {
                return null;
            }

            name = name[1..];
            owner = instance is null ? step.Shape.Model : type.Catalog.Of(instance);
        }

        void Take(Member step)
        {
            steps.Add(step);
            instance = instance is null ? null : step.Get(instance);
        }
    }
}
