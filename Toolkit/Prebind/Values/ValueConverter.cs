using System.ComponentModel;
using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Metadata;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Values;

/// <summary>
/// Turns posted text into one value. The common types are parsed directly; whatever that does not take goes to the binder
/// that MVC would use, so that the values and the messages are MVC's.
/// </summary>
internal sealed class ValueConverter
{
    private readonly Shape _shape;
    private readonly Property _named;
    private readonly Type _type;
    private readonly bool _isNumber;
    private readonly bool _isString;
    private readonly Func<string, CultureInfo, object?>? _parse;
    private readonly ValueConverter? _stored;

    /// <param name="shape">The value: a member, a list's element or a linked entity's key.</param>
    /// <param name="named">The property that messages name.</param>
    public ValueConverter(Shape shape, Property named)
    {
        _shape = shape;
        _named = named;
        _type = ClrTypes.Underlying(shape.Type);
        if (shape.HasOwnBinder)
        {
            return;
        }

        if (shape.Stored?.Provider is { } provider)
        {
            var catalog = named.Owner.Catalog;
            _stored = new ValueConverter(new Shape(catalog, catalog.Metadata.GetMetadataForType(provider.Type)), named);
        }
        else if (TypeDescriptor.GetConverter(_type).GetType().Assembly == typeof(TypeConverter).Assembly)
        {
            _isString = _type == typeof(string);
            _isNumber = Parsers.IsNumber(_type);
            _parse = Parsers.For(_type);
        }
    }

    private ModelBindingMessageProvider MvcMessages => _named.Metadata.ModelBindingMessageProvider;

    /// <summary>The fast path. Where it declines, <see cref="ConvertAsync"/> decides.</summary>
    public bool TryConvert(string text, CultureInfo culture, out object? value)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            value = _isString && !_shape.Metadata.ConvertEmptyStringToNull ? BrowserValue.WithLineFeeds(text) : null;
            return _isString || (_parse is not null && _shape.Metadata.IsReferenceOrNullableType);
        }

        value = _isString ? BrowserValue.WithLineFeeds(text) : _parse?.Invoke(text, culture);
        return value is not null;
    }

    /// <summary>The digest of the number, date or time that a text spells; <see cref="Digest.None"/> where it spells none.</summary>
    public ulong DigestOfText(StringValues texts, CultureInfo culture)
    {
        if (texts is not [{ Length: > 0 } text] || _isString || _shape.HasOwnBinder)
        {
            return Digest.None;
        }

        var value = _parse is null ? Parsers.ParseTime(_type, text, culture) : _parse(text, culture);
        if (value is null && _isNumber && NumberText.Ungroup(text, culture.NumberFormat, allowsGroups: true) is { } plain)
        {
            value = _parse?.Invoke(plain, culture);
        }

        return Digest.Of(value);
    }

    public async ValueTask<Converted> ConvertAsync(string text, Control control, string name, Conversion conversion)
    {
        if (TryConvert(text, conversion.CultureOf(control), out var value))
        {
            return new Converted(value);
        }

        name = ModelKeys.Fits(name) ? name : _named.Name;
        var isBlank = string.IsNullOrWhiteSpace(text);
        if (_stored is not null)
        {
            return isBlank && _shape.Metadata.IsReferenceOrNullableType
                ? new Converted(null)
                : FromStored(await _stored.ConvertAsync(WithoutRecordName(text), control, name, conversion), text);
        }

        if (_isNumber && !isBlank)
        {
            return await ConvertNumberAsync(text, control, name, conversion);
        }

        if (control.Kind == ControlKind.Week && !_shape.HasOwnBinder && BrowserValue.WeekStart(text) is { } monday)
        {
            text = monday.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        }

        return await BindAsync(FormOf(name, text), control, name, conversion);
    }

    /// <summary>Runs MVC's binder, or the app's, on these values alone.</summary>
    public async ValueTask<Converted> BindAsync(FormCollection form, Control control, string name, Conversion conversion)
    {
        var values = new FormValueProvider(BindingSource.Form, form, conversion.CultureOf(control));
        var source = new BindingInfo { BindingSource = BindingSource.Form };
        var binding = DefaultModelBindingContext.CreateBindingContext(conversion.Action, values, _shape.Metadata, source, name);
        binding.ModelName = name;
        binding.IsTopLevelObject = false;
        binding.ModelState = new ModelStateDictionary();
        var text = string.Join(' ', form.Select(field => field.Value));
        try
        {
            await _shape.Binder!.BindModelAsync(binding);
        }
        catch (Exception exception) when (exception is FormatException or OverflowException or ArgumentException)
        {
            return Invalid(text);
        }

        if (binding.ModelState.Values.SelectMany(entry => entry.Errors).FirstOrDefault() is not { } error)
        {
            var model = binding.Result.Model;
            return model is null && !_shape.Metadata.IsReferenceOrNullableType ? Missing(text) : new Converted(model);
        }

        // MVC names a list's element after no property, and gives an exception that it does not expect no message at all.
        if (error.ErrorMessage.Length > 0 && (_shape.HasOwnBinder || _shape == _named.Shape))
        {
            return Converted.Failure(error.ErrorMessage);
        }

        return string.IsNullOrWhiteSpace(text) ? Missing(text) : Invalid(text);
    }

    public Converted Invalid(string text) => Converted.Failure(MvcMessages.AttemptedValueIsInvalidAccessor(text, _named.DisplayName));

    private static FormCollection FormOf(string name, string text) =>
        new(new Dictionary<string, StringValues>(StringComparer.OrdinalIgnoreCase) { [name] = text });

    private Converted Missing(string text) => Converted.Failure(MvcMessages.ValueMustNotBeNullAccessor(text));

    private async ValueTask<Converted> ConvertNumberAsync(string text, Control control, string name, Conversion conversion)
    {
        var culture = conversion.CultureOf(control);
        var isTyped = control.Kind != ControlKind.Hidden && !control.Kind.HasChoices;
        if (NumberText.Ungroup(text, culture.NumberFormat, allowsGroups: isTyped && !control.Kind.IsInvariant) is { } plain)
        {
            // A message quotes what the user typed, and no database column is sure to take what is not finite.
            var converted = await BindAsync(FormOf(name, plain), control, name, conversion);
            return (converted.Error is not null && plain != text) || !Parsers.IsFinite(converted.Value) ? Invalid(text) : converted;
        }

        // The values of choices and hidden inputs come from the view or a script, which may spell them invariantly.
        if (!isTyped && _parse?.Invoke(text, CultureInfo.InvariantCulture) is { } invariant)
        {
            return new Converted(invariant);
        }

        return text.Any(char.IsLetter)
            ? Invalid(text)
            : Converted.Failure(conversion.Messages.Format(Messages.NumberFormat, text, _named.DisplayName, Example(culture, control)));
    }

    /// <summary>A <c>SelectList</c> spells a record as <c>ShelfId { Value = 7 }</c>.</summary>
    private string WithoutRecordName(string text)
    {
        var value = text.IndexOf(" = ", StringComparison.Ordinal) + " = ".Length;
        var isRecord = text.StartsWith(_type.Name + " { ", StringComparison.Ordinal) && text.EndsWith(" }", StringComparison.Ordinal);
        return isRecord && value > _type.Name.Length && value <= text.Length - 2 ? text[value..^2] : text;
    }

    private Converted FromStored(Converted stored, string text)
    {
        try
        {
            return stored.Error is null ? new Converted(_shape.Stored!.Provider!.Value.Convert(stored.Value)) : stored;
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException)
        {
            return Invalid(text);
        }
    }

    private string Example(CultureInfo culture, Control control) => Parsers.IsFraction(_type)
        ? 1234.5m.ToString(control.Kind.IsInvariant ? "0.00" : "N2", culture)
        : 1234.ToString(control.Kind.IsInvariant ? "0" : "N0", culture);
}
