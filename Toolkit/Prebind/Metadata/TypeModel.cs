using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Metadata;

namespace Prebind.Metadata;

/// <summary>A model's properties, and how to make or remake one.</summary>
internal sealed class TypeModel
{
    private readonly Dictionary<string, Property>.AlternateLookup<ReadOnlySpan<char>> _byName;
    private readonly ConstructorInfo? _constructor;
    private readonly Property[] _parameters = [];
    private readonly bool _hasDefaultConstructor;

    public TypeModel(TypeCatalog catalog, ModelMetadata metadata, StoredType? stored)
    {
        Catalog = catalog;
        Metadata = metadata;
        Stored = stored;
        IsList = Type.BaseType == typeof(ListHolder);
        Properties = [.. metadata.Properties.Select(Describe)];
        Paths = new(this);

        var byName = Properties.DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(p => p.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var property in Properties.Where(p => !string.IsNullOrEmpty(p.Alias)))
        {
            byName.TryAdd(property.Alias!, property);
        }

        _byName = byName.GetAlternateLookup<ReadOnlySpan<char>>();
        _hasDefaultConstructor = Type.IsValueType || Type.GetConstructor(ClrTypes.AnyInstance, []) is not null;
        _constructor = Type.GetConstructors().Where(c => c.GetParameters().All(HasProperty)).MaxBy(c => c.GetParameters().Length);
        _parameters = [.. _constructor?.GetParameters().Select(p => Find(p.Name)!) ?? []];
        Key = FindKey();
    }

    public TypeCatalog Catalog { get; }

    public ModelMetadata Metadata { get; }

    public Type Type => Metadata.ModelType;

    public StoredType? Stored { get; }

    public Property[] Properties { get; }

    /// <summary>The entity's key properties; for another type its <c>[Key]</c> or <c>Id</c> properties.</summary>
    public Property[] Key { get; }

    public PathResolver Paths { get; }

    public object[] Attributes => field ??= [.. (Metadata as DefaultModelMetadata)?.Attributes.Attributes ?? []];

    public bool IsTracked => Stored is { IsTracked: true };

    /// <summary>Whether it is a <see cref="ListHolder"/>.</summary>
    public bool IsList { get; }

    public bool CanCreate => !Type.IsAbstract && (_hasDefaultConstructor || _constructor is not null);

    /// <summary>The stored properties that hold objects or collections, which a walk of the graph follows.</summary>
    public Property[] Branches => field ??=
        [.. Properties.Where(p => !p.IsComputed && p.Metadata.IsComplexType && p.Shape.Kind is not (ShapeKind.Value or ShapeKind.File))];

    /// <summary>This type if the database maps it, else the mapped types that it holds.</summary>
    public Type[] StoredParts => field ??= [.. FindStoredParts([]).Distinct()];

    /// <summary>Those of them that tell their context of their changes.</summary>
    public Type[] NotifyingParts => field ??= Array.FindAll(StoredParts, part => Catalog[part].Stored is { Notifies: true });

    /// <summary>Whether a path from here can lead through a navigation.</summary>
    public bool CanNavigate => Branches.Length > 0;

    /// <summary>Finds a property by its name or alias, in any letter case.</summary>
    public Property? Find(ReadOnlySpan<char> name) => _byName.TryGetValue(name, out var property) ? property : null;

    public bool IsConstructorParameter(Member member) => Array.IndexOf(_parameters, member) >= 0;

    public object Create() => Create([]);

    /// <summary>An object with nothing entered, or null where the type has none because its constructor checks its arguments.</summary>
    public object? TryCreateBlank()
    {
        try
        {
            return CanCreate ? Create() : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Makes an object with the given values, passing them to the constructor where it has to.</summary>
    public object Create(IReadOnlyList<(Member Member, object? Value)> values)
    {
        if (!CanCreate)
        {
            throw new InvalidOperationException(
                $"Prebind cannot create a `{Type.Name}`. Give it a constructor without parameters, "
                + "or one whose parameters match its properties, or supply it from a [Preload] hook.");
        }

        if (_hasDefaultConstructor && !values.Any(v => NeedsConstructor(v.Member)))
        {
            return SetAll(Activator.CreateInstance(Type, nonPublic: true)!, values);
        }

        var arguments = _constructor!.GetParameters().Select(parameter => ArgumentFor(parameter, values));
        var created = _constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. arguments], null);
        return SetAll(created, values.Where(v => !IsConstructorParameter(v.Member)));
    }

    /// <summary>Makes a copy of a struct, record or other immutable object with some members changed and the rest kept.</summary>
    public object Rebuild(object original, IReadOnlyList<(Member Member, object? Value)> values)
    {
        if (!values.Any(v => NeedsConstructor(v.Member)))
        {
            return SetAll(Type.IsValueType ? RuntimeHelpers.GetObjectValue(original) : ClrTypes.Clone(original), values);
        }

        var kept = Properties.Where(p => (!p.IsComputed || IsConstructorParameter(p)) && !values.Any(v => v.Member == p));
        return Create([.. kept.Select(p => ((Member)p, p.Get(original))), .. values]);
    }

    public bool NeedsConstructor(Member member) => member is Property { HasPublicSetter: false } && IsConstructorParameter(member);

    public static object SetAll(object instance, IEnumerable<(Member Member, object? Value)> values)
    {
        foreach (var (member, value) in values)
        {
            member.Set(instance, value);
        }

        return instance;
    }

    private bool HasProperty(ParameterInfo parameter) =>
        Find(parameter.Name) is { } property && parameter.ParameterType.IsAssignableFrom(property.Info.PropertyType);

    private object? ArgumentFor(ParameterInfo parameter, IReadOnlyList<(Member Member, object? Value)> values)
    {
        var given = values.LastOrDefault(value => value.Member == _parameters[parameter.Position]);
        if (given.Member is not null)
        {
            return given.Value;
        }

        return parameter.HasDefaultValue ? parameter.DefaultValue : null;
    }

    private Property[] FindKey()
    {
        if (Stored is { Key.Length: > 0 })
        {
            return [.. Stored.Key.Select(name => Find(name)).OfType<Property>()];
        }

        var marked = Properties.Where(property => property.Attributes.OfType<KeyAttribute>().Any());
        return [.. marked.DefaultIfEmpty(Find("Id")).OfType<Property>()];
    }

    private IEnumerable<Type> FindStoredParts(HashSet<TypeModel> seen)
    {
        if (Stored is not null)
        {
            return [Type];
        }

        if (!seen.Add(this) || Type.Namespace?.Split('.')[0] is "System" or "Microsoft")
        {
            return [];
        }

        return Branches.Select(branch => branch.Shape.Kind == ShapeKind.Object ? branch.Shape : branch.Shape.Element)
            .Where(shape => shape.Kind == ShapeKind.Object)
            .SelectMany(shape => shape.Model.FindStoredParts(seen));
    }

    private Property Describe(ModelMetadata property)
    {
        // Only the declaring type shows a private setter.
        var info = ClrTypes.SelfAndBases(Type).Concat(Type.GetInterfaces())
            .SelectMany(type => type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.DeclaredOnly))
            .First(candidate => candidate.Name == property.PropertyName);
        var parameter = Metadata.BoundConstructor?.BoundConstructorParameters?.FirstOrDefault(p => p.ParameterName == info.Name);
        return new(Catalog, this, property, info, parameter);
    }
}
