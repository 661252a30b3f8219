using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>A value, or the message that says why there is none.</summary>
internal readonly record struct Converted(object? Value, string? Error = null);

/// <summary>
/// Turns posted text into one value. The common types are parsed directly; whatever that does not take goes to the binder
/// that MVC would use, so that the values and the messages are MVC's.
/// </summary>
internal sealed class ValueConverter
{
    private static readonly object True = true;
    private static readonly object False = false;

    private readonly Shape _shape;
    private readonly Property _named;
    private readonly Type _type;
    private readonly bool _isNumber;
    private readonly bool _isString;
    private readonly Func<string, CultureInfo, object?>? _parse;
    private readonly ValueConverter? _stored;

    public ValueConverter(Shape shape, Property named)
    {
        (_shape, _named, _type) = (shape, named, ClrTypes.Underlying(shape.Type));
        if (shape.Stored?.Provider is { } provider && !shape.HasOwnBinder)
        {
            var catalog = named.Owner.Catalog;
            _stored = new(new(catalog, catalog.Metadata.GetMetadataForType(provider.Type)), named);
        }
        else if (!shape.HasOwnBinder && TypeDescriptor.GetConverter(_type).GetType().Assembly == typeof(TypeConverter).Assembly)
        {
            _isString = _type == typeof(string);
            _isNumber = !_type.IsEnum && Type.GetTypeCode(_type) is >= TypeCode.SByte and <= TypeCode.Decimal;
            _parse = ParserOf(_type);
        }
    }

    public static object Box(bool value) => value ? True : False;

    public static bool IsFinite(object? value) => value is double wide ? double.IsFinite(wide) : value is not float narrow || float.IsFinite(narrow);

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

    public async ValueTask<Converted> ConvertAsync(string text, CultureInfo culture, Control control, string name, BindContext context)
    {
        if (TryConvert(text, culture, out var value))
        {
            return new(value);
        }

        name = ModelKeys.Fits(name) ? name : _named.Name;
        var isBlank = string.IsNullOrWhiteSpace(text);
        if (_stored is not null)
        {
            return isBlank && _shape.Metadata.IsReferenceOrNullableType
                ? default
                : FromStored(await _stored.ConvertAsync(text, culture, control, name, context), text);
        }

        if (_isNumber && !isBlank)
        {
            return await ConvertNumberAsync(text, culture, control, name, context);
        }

        if (control.Kind == ControlKind.Week && !_shape.HasOwnBinder && BrowserValue.WeekStart(text) is { } monday)
        {
            text = monday.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        }

        return await BindAsync(new() { [name] = text }, null, name, culture, context);
    }

    /// <summary>Runs MVC's binder, or the app's, on these values alone.</summary>
    public async ValueTask<Converted> BindAsync(
        Dictionary<string, StringValues> values, IReadOnlyList<IFormFile>? files, string name, CultureInfo culture, BindContext context)
    {
        var uploads = new FormFileCollection();
        uploads.AddRange(files ?? []);
        var provider = new FormValueProvider(BindingSource.Form, new FormCollection(new(values, StringComparer.OrdinalIgnoreCase), uploads), culture);
        var binding = DefaultModelBindingContext.CreateBindingContext(
            context.Action, provider, _shape.Metadata, new() { BindingSource = BindingSource.Form }, name);
        (binding.ModelName, binding.IsTopLevelObject, binding.ModelState) = (name, false, new());
        var text = string.Join(' ', values.Values);
        try
        {
            await _shape.Binder!.BindModelAsync(binding);
        }
        catch (Exception exception) when (exception is FormatException or OverflowException or ArgumentException)
        {
            return Invalid(text);
        }

        // MVC names a list's element after no property, and gives an exception that it does not expect no message at all.
        return binding.ModelState.Values.SelectMany(entry => entry.Errors).FirstOrDefault() is not { } error
            ? binding.Result.Model is null && !_shape.Metadata.IsReferenceOrNullableType ? Missing(text) : new(binding.Result.Model)
            : error.ErrorMessage.Length > 0 && (_shape.HasOwnBinder || _shape == _named.Shape) ? new(null, error.ErrorMessage)
            : string.IsNullOrWhiteSpace(text) ? Missing(text) : Invalid(text);
    }

    public Converted Invalid(string text) =>
        new(null, _named.Metadata.ModelBindingMessageProvider.AttemptedValueIsInvalidAccessor(text, _named.DisplayName));

    private Converted Missing(string text) => new(null, _named.Metadata.ModelBindingMessageProvider.ValueMustNotBeNullAccessor(text));

    private async ValueTask<Converted> ConvertNumberAsync(string text, CultureInfo culture, Control control, string name, BindContext context)
    {
        // The values of choices and hidden inputs come from the view or a script, which may spell them invariantly.
        var isTyped = control.Kind is not (ControlKind.Hidden or >= ControlKind.Checkbox);
        if (NumberText.Ungroup(text, culture.NumberFormat, allowsGroups: isTyped && !control.Kind.IsInvariant) is not { } plain)
        {
            return !isTyped && _parse?.Invoke(text, CultureInfo.InvariantCulture) is { } invariant ? new(invariant)
                : text.Any(char.IsLetter) ? Invalid(text)
                : new(null, context.Messages.Format(Messages.NumberFormat, text, _named.DisplayName, Example(culture, control)));
        }

        // A message quotes what the user typed, and no database column is sure to take what is not finite.
        var converted = await BindAsync(new() { [name] = plain }, null, name, culture, context);
        return (converted.Error is not null && plain != text) || !IsFinite(converted.Value) ? Invalid(text) : converted;
    }

    private Converted FromStored(Converted stored, string text)
    {
        try
        {
            return stored.Error is null ? new(_shape.Stored!.Provider!.Value.Convert(stored.Value)) : stored;
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException)
        {
            return Invalid(text);
        }
    }

    private string Example(CultureInfo culture, Control control) => Type.GetTypeCode(_type) >= TypeCode.Single
        ? 1234.5m.ToString(control.Kind.IsInvariant ? "0.00" : "N2", culture)
        : 1234.ToString(control.Kind.IsInvariant ? "0" : "N0", culture);

    private static Func<string, CultureInfo, object?>? ParserOf(Type type) => type switch
    {
        { IsEnum: true } => (text, _) =>
            !text.Contains(',') && Enum.TryParse(type, text, ignoreCase: true, out var value) && Enum.IsDefined(type, value) ? value : null,
        _ when type == typeof(int) => Number<int>(NumberStyles.Integer),
        _ when type == typeof(long) => Number<long>(NumberStyles.Integer),
        _ when type == typeof(short) => Number<short>(NumberStyles.Integer),
        _ when type == typeof(byte) => Number<byte>(NumberStyles.Integer),
        _ when type == typeof(decimal) => Number<decimal>(NumberStyles.Float),
        _ when type == typeof(double) => Number<double>(NumberStyles.Float),
        _ when type == typeof(float) => Number<float>(NumberStyles.Float),
        _ when type == typeof(bool) => (text, _) => bool.TryParse(text, out var value) ? Box(value) : null,
        _ when type == typeof(Guid) => (text, _) => Guid.TryParse(text, out var value) ? value : null,
        _ when type == typeof(DateOnly) => (text, _) => IsoDate(text) is { } date ? date : null,
        _ when type == typeof(DateTime) => (text, culture) =>
            DateTime.TryParse(text, culture, DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces, out var value) ? value : null,
        _ => null,
    };

    private static DateOnly? IsoDate(string text) =>
        CultureInfo.CurrentCulture.Calendar is GregorianCalendar
            && DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    private static Func<string, CultureInfo, object?> Number<T>(NumberStyles styles)
        where T : struct, INumberBase<T> =>
        (text, culture) => T.TryParse(text, styles, culture, out var value) && T.IsFinite(value) ? value : null;
}
