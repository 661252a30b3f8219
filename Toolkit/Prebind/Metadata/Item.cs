using System.Collections;
using System.ComponentModel;
using System.Globalization;

namespace Prebind.Metadata;

/// <summary>An entry of a dictionary, or an element of a list of simple values.</summary>
internal sealed class Item : Member
{
    private Item(Shape shape, string label, object key)
    {
        Shape = shape;
        Name = $"[{label}]";
        Key = key;
    }

    /// <summary>Written to an item, removes it.</summary>
    public static object Absent { get; } = new();

    public override string Name { get; }

    public override Shape Shape { get; }

    public object Key { get; }

    public static Item? TryCreate(Shape collection, string label)
    {
        if (collection.Kind == ShapeKind.ValueList)
        {
            // An element under a new label has no position yet: it is appended.
            return new(collection.Element, label,
                int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? index : int.MaxValue);
        }

        var converter = TypeDescriptor.GetConverter(collection.DictionaryTypes![0]);
        return label == "*" ? new(collection.Element, label, label)
            : converter.CanConvertFrom(typeof(string)) && converter.IsValid(label)
                ? new(collection.Element, label, converter.ConvertFromInvariantString(label)!)
            : null;
    }

    public bool Exists(object? owner) => owner is IDictionary entries ? entries.Contains(Key) : owner is IList list && (int)Key < list.Count;

    public override object? Get(object owner) => !Exists(owner) ? null : owner is IDictionary entries ? entries[Key] : ((IList)owner)[(int)Key];

    public override object? Save(object owner) => Exists(owner) ? Get(owner) : Absent;

    /// <summary>Writes to a dictionary. Lists are rebuilt whole, since a removal moves their other elements.</summary>
    public override void Set(object owner, object? value)
    {
        if (value == Absent)
        {
            ((IDictionary)owner).Remove(Key);
        }
        else
        {
            ((IDictionary)owner)[Key] = value;
        }
    }
}
