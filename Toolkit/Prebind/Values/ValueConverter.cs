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
/// Turns posted text into one member's value, or into MVC's message for it. <see cref="ValueText"/> reads numbers, dates and times.
/// All other types go to the binder that MVC would use.
/// </summary>
internal sealed class ValueConverter
{
    private readonly Shape _shape;
    private readonly Property _named;
    private readonly Type _type;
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
            HasNotation = ValueText.Reads(_type);
            _parse = Parsers.For(_type);
        }
    }

    /// <summary>Whether it is a number, date or time, which cultures and formats spell in their own ways.</summary>
    public bool HasNotation { get; }

    public Type Type => _type;

    private ModelBindingMessageProvider MvcMessages => _named.Metadata.ModelBindingMessageProvider;

    /// <summary>The fast path. Where it declines, <see cref="ConvertAsync"/> decides.</summary>
    public bool TryConvert(string text, Notation notation, out object? value)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            value = _isString && !_shape.Metadata.ConvertEmptyStringToNull ? BrowserValue.WithLineFeeds(text) : null;
            return _isString || (_parse is not null && _shape.Metadata.IsReferenceOrNullableType);
        }

        value = _isString ? BrowserValue.WithLineFeeds(text) : ParsePlainly(text, notation);
        return value is not null;
    }

    /// <summary>The digest of the number, date or time that a text spells; <see cref="Digest.None"/> where it spells none.</summary>
    public ulong DigestOfText(StringValues texts, Notation notation) =>
        texts is [{ Length: > 0 } text] ? Digest.Of(ParsePlainly(text, notation) ?? Read(text, notation)) : Digest.None;

    public async ValueTask<Converted> ConvertAsync(string text, Control control, string name, Conversion conversion)
    {
        var notation = conversion.NotationOf(control);
        if (TryConvert(text, notation, out var value))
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

        if (control.Kind == ControlKind.Week && BrowserValue.WeekStart(text) is { } monday)
        {
            text = monday.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        }

        if (HasNotation && !isBlank)
        {
            return Read(text, notation) is { } read ? new Converted(read) : Unreadable(text, notation, conversion.Messages);
        }

        var converted = await BindAsync(FormOf(name, text), control, name, conversion);
        if (converted.Error is null || isBlank || text.Length > ValueText.LongestText)
        {
            return converted;
        }

        foreach (var (other, fits) in Respellings.Of(text, notation))
        {
            if (await BindAsync(FormOf(name, other), control, name, conversion) is { Error: null } again && fits(again.Value))
            {
                return again;
            }
        }

        return converted;
    }

    /// <summary>Runs MVC's binder, or the app's, on these values alone.</summary>
    public async ValueTask<Converted> BindAsync(FormCollection form, Control control, string name, Conversion conversion)
    {
        var values = new FormValueProvider(BindingSource.Form, form, conversion.NotationOf(control).Culture);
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

    private object? ParsePlainly(string text, Notation notation) => notation.Format is null ? _parse?.Invoke(text, notation.Culture) : null;

    private object? Read(string text, Notation notation) => HasNotation ? ValueText.Read(_type, text, notation) : null;

    /// <summary>Where a number's separators or symbols are wrong, the message shows how to write them.</summary>
    private Converted Unreadable(string text, Notation notation, Messages messages) =>
        Parsers.IsNumber(_type) && text.Length <= ValueText.LongestText && NumberText.IsMisspelled(text, notation)
            ? Converted.Failure(messages.Format(Messages.NumberFormat, text, _named.DisplayName, Example(notation)))
            : Invalid(text);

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

    private string Example(Notation notation)
    {
        var digits = Parsers.IsFraction(_type) ? 2 : 0;
        var usual = notation.Kind.IsInvariant ? $"{{0:F{digits}}}" : $"{{0:N{digits}}}";
        return ValueText.Show(digits > 0 ? 1234.5m : (object)1234, notation.Culture, notation.Format ?? usual);
    }
}
