namespace Prebind.Metadata;

/// <summary>The elements of a collection property, written in place so that the collection keeps its identity.</summary>
internal sealed class Elements(Property property) : Member
{
    public Property Property => property;

    public override string Name => property.Name;

    public override Shape Shape => property.Shape;

    public override object? Get(object owner) => CollectionType.Items(property.Peek(owner));

    public override void Set(object owner, object? value)
    {
        var items = (IReadOnlyList<object?>)value!;
        var collection = property.Peek(owner);
        if (Shape.Collection.CanFill(collection))
        {
            Shape.Collection.Fill(collection!, items);
        }
        else
        {
            property.Set(owner, Shape.Collection.Create(items));
        }
    }
}
