using System.Collections;

namespace Prebind.Metadata;

/// <summary>The members that a field's name leads through, within one object or row.</summary>
internal sealed class MemberPath
{
    /// <summary>The last segment of the control that removes a row or an entry.</summary>
    public const string RemoveMarker = "_remove";

    public MemberPath(Member[] steps, string rest = "")
    {
        Steps = steps;
        Last = steps[^1];
        Rest = rest;
        Text = string.Concat(steps.Select((step, i) => i > 0 && step is Property ? "." + step.Name : step.Name));
        RemovesItem = Last is Item && rest.Equals("." + RemoveMarker, StringComparison.OrdinalIgnoreCase);
        IsTemplate = Labels.IsInTemplate(Text);
        CrossesNavigation = steps.Any(step => step.Stored?.Navigates is not null);
    }

    public Member[] Steps { get; }

    public Member Last { get; }

    /// <summary>What the name holds after the last member: a part that its own binder reads, or the remove marker.</summary>
    public string Rest { get; }

    /// <summary>The path in the members' own spelling, whatever case or alias the name used.</summary>
    public string Text { get; }

    public bool CrossesNavigation { get; }

    /// <summary>Whether it stands for the entries that may be added, as <c>Settings[*]</c> does.</summary>
    public bool IsTemplate { get; }

    /// <summary>Whether this instance outlives the request, so that plans may be kept by it.</summary>
    public bool IsShared { get; set; }

    public bool RemovesItem { get; }

    /// <summary>The last property on the way, which names the field in messages.</summary>
    public Property Property => (Property)Array.FindLast(Steps, step => step is Property)!;

    /// <summary>For the key of a linked row, as <c>Shelf.Id</c> is, the link. Else the path itself.</summary>
    public MemberPath OrItsLink => field ??=
        Steps is [.., Property { Shape: { Kind: ShapeKind.Object, LinkedType: { } linked } }, { } key] && key.Name == linked.Key[0].Name
            ? new MemberPath(Steps[..^1]) { IsShared = IsShared }
            : this;

    private Shape Shape => field ??= Last.Shape;

    /// <summary>Whether a control of this kind can give the member a value. An entity is given by its key.</summary>
    public bool TakesValueFrom(bool isFileControl) => RemovesItem || Shape.Kind switch
    {
        ShapeKind.Value => !isFileControl || Shape.HasOwnBinder,
        ShapeKind.ValueList => !isFileControl,
        ShapeKind.File => isFileControl,
        _ => !isFileControl && Shape.KeyedType is not null,
    };

    /// <summary>The digest of the member's value. A linked entity counts by its key alone.</summary>
    public ulong DigestOf(object? value)
    {
        if (value is null || RemovesItem || Shape.Kind is ShapeKind.Value or ShapeKind.ValueList)
        {
            return Digest.Of(value);
        }

        return Shape.KeyedType is null ? Digest.None : DigestOfLinks(Shape, value);
    }

    public object? Read(object? root) => Read(root, Steps.Length);

    public object? ReadOwner(object? root) => Read(root, Steps.Length - 1);

    public object? Read(object? root, int steps)
    {
        for (var i = 0; i < steps && root is not null; i++)
        {
            root = Steps[i].Get(root);
        }

        return root;
    }

    private static ulong DigestOfLinks(Shape shape, object value) => value is IEnumerable linked
        ? Digest.Of(linked.Cast<object>().Select(entity => KeyText.Of(shape.KeyOf(entity))).Order(StringComparer.Ordinal))
        : Digest.Of(shape.KeyOf(value));
}
