using System.Collections;
using System.ComponentModel;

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
            var index = Labels.IndexOf(label);
            return new Item(collection.Element, label, index < 0 ? int.MaxValue : index);
        }

        if (label == Labels.Template)
        {
            return new Item(collection.Element, label, label);
        }

        var converter = TypeDescriptor.GetConverter(collection.DictionaryTypes![0]);
        var isKey = converter.CanConvertFrom(typeof(string)) && converter.IsValid(label);
        return isKey ? new Item(collection.Element, label, converter.ConvertFromInvariantString(label)!) : null;
    }

    public bool Exists(object? owner) => owner switch
    {
        IDictionary entries => entries.Contains(Key),
        IList list => (int)Key < list.Count,
        _ => false,
    };

    public override object? Get(object owner)
    {
        if (!Exists(owner))
        {
            return null;
        }

        return owner is IDictionary entries ? entries[Key] : ((IList)owner)[(int)Key];
    }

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
