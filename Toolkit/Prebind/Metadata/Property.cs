using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Metadata;

namespace Prebind.Metadata;

/// <summary>A public property of a model.</summary>
internal sealed class Property : Member
{
    private readonly TypeCatalog _catalog;
    private readonly StoredMember? _stored;
    private readonly FieldInfo? _field;
    private Func<object, object?>? _get;
    private Func<object, object?>? _getField;
    private Action<object, object?>? _set;

    public Property(TypeCatalog catalog, TypeModel owner, ModelMetadata metadata, PropertyInfo info, ModelMetadata? parameter)
    {
        _catalog = catalog;
        _stored = owner.Stored?.Members.GetValueOrDefault(info.Name);
        _field = ClrTypes.BackingField(info) ?? _stored?.Field;
        Name = owner.IsList ? "" : info.Name;
        Owner = owner;
        Metadata = metadata;
        Parameter = parameter;
        Info = info;
        Attributes = [.. AttributesOf(metadata), .. AttributesOf(parameter)];
        Alias = metadata.BinderModelName ?? parameter?.BinderModelName;
        IsBindingRequired = metadata.IsBindingRequired || parameter is { IsBindingRequired: true };
        HasPublicSetter = info.SetMethod is { IsPublic: true };
        IsInitOnly = info.SetMethod?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) == true;
        IsAutomatic = info is { GetMethod: { IsVirtual: false } getter, SetMethod: { } setter }
            && getter.IsDefined(typeof(CompilerGeneratedAttribute)) && setter.IsDefined(typeof(CompilerGeneratedAttribute));
        IsComputed = info.SetMethod is null && _field is null;
    }

    public override string Name { get; }

    public override Shape Shape => field ??= new(_catalog, Metadata, _stored);

    public TypeModel Owner { get; }

    public PropertyInfo Info { get; }

    public ModelMetadata Metadata { get; }

    /// <summary>For a positional record, the constructor parameter, which is where MVC expects its attributes.</summary>
    public ModelMetadata? Parameter { get; }

    public object[] Attributes { get; }

    public string? Alias { get; }

    public bool HasPublicSetter { get; }

    public bool IsInitOnly { get; }

    public bool IsComputed { get; }

    public bool IsBindingRequired { get; }

    public Elements Elements => field ??= new(this);

    /// <summary>The property itself, or the elements of a collection that cannot be replaced.</summary>
    public override Member Writer => Shape.Kind switch
    {
        ShapeKind.Rows => Elements,
        ShapeKind.ValueList when !HasPublicSetter && !Owner.IsConstructorParameter(this) => Elements,
        _ => this,
    };

    /// <summary>Whether it gives back exactly what it was given.</summary>
    public bool IsAutomatic { get; }

    /// <summary>Whether its values must not be shown, as far as its type and name tell.</summary>
    public bool IsSecret => Metadata.DataTypeName == nameof(DataType.Password) || LooksSecret(Name);

    public string DisplayName => Metadata.DisplayName ?? Parameter?.DisplayName ?? (Owner.IsList ? Shape.Element.Type.Name : Name);

    /// <summary>MVC's message for a value that it cannot quote.</summary>
    public string InvalidValueMessage => Metadata.ModelBindingMessageProvider.UnknownValueIsInvalidAccessor(DisplayName);

    public static bool LooksSecret(string name) =>
        name.Contains("pass", StringComparison.OrdinalIgnoreCase) || name.Contains("secret", StringComparison.OrdinalIgnoreCase);

    public override object? Get(object owner) => (_get ??= ClrTypes.CompileGetter(Info))(owner);

    public override void Set(object owner, object? value)
    {
        if (_set is null && Info.SetMethod is null)
        {
            _field!.SetValue(owner, value);
        }
        else
        {
            (_set ??= ClrTypes.CompileSetter(Info))(owner, value);
        }
    }

    public override void Restore(object owner, object? saved)
    {
        try
        {
            Set(owner, saved);
        }
        catch (Exception) when (_field is not null)
        {
            // A setter may refuse the value that its object began with.
            _field.SetValue(owner, saved);
        }
    }

    /// <summary>Sets the value without running the setter, where there is a field to set.</summary>
    public void SetQuietly(object owner, object? value)
    {
        if (_field is not null && (value is null || _field.FieldType.IsInstanceOfType(value)))
        {
            _field.SetValue(owner, value);
        }
        else
        {
            Set(owner, value);
        }
    }

    /// <summary>
    /// The object or collection itself, from its field where there is one. The getter may give only a read-only view or a copy,
    /// or throw while a navigation is not loaded.
    /// </summary>
    public object? Peek(object owner) => _field is null ? Get(owner) : (_getField ??= ClrTypes.CompileGetter(_field))(owner);

    /// <summary>The attributes of a property or parameter itself, without those of its type.</summary>
    public static IEnumerable<object> AttributesOf(ModelMetadata? metadata) =>
        (metadata as DefaultModelMetadata)?.Attributes is { } all ? all.PropertyAttributes ?? all.ParameterAttributes ?? [] : [];
}
