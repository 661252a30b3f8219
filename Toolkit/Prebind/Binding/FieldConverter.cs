using System.Buffers;
using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>The keys that a post links and unlinks. They become entities in one query, once all fields are staged.</summary>
/// <param name="Added">The keys to link.</param>
/// <param name="Removed">The keys to unlink; null for all others.</param>
internal sealed record LinkChange(List<object?> Added, List<object?>? Removed);

/// <summary>Works out a field's new value from what its controls posted.</summary>
/// <param name="context">The request.</param>
/// <param name="fixedCulture">The culture of all text, where it does not come from a form.</param>
internal sealed class FieldConverter(BindContext context, CultureInfo? fixedCulture)
{
    private readonly CultureInfo _culture = fixedCulture ?? CultureInfo.CurrentCulture;

    /// <summary>Whether a field is a set of ticks, which merges with another editor's as a difference.</summary>
    public static bool IsDifference(FieldEdit edit) =>
        edit.Field.Control.Kind.IsTickable && (edit.Plan.Shape.Kind is ShapeKind.ValueList or ShapeKind.Rows || edit.Plan.Shape.Metadata.IsFlagsEnum);

    /// <summary>The fast path: one text for one simple value.</summary>
    public bool TryConvert(FieldEdit edit, out object? value)
    {
        var control = edit.Field.Control;
        ref readonly var posted = ref edit.Posted;
        value = null;
        if (edit.Plan.Shape.Kind != ShapeKind.Value || posted.Payload is not null || posted.Text.Count != 1 || edit.Plan.Path.Rest.Length > 0
            || (control.Kind.IsTickable && edit.Plan.Shape.Type != typeof(bool)))
        {
            return false;
        }

        var (text, culture) = (posted.Text[0]!, CultureOf(control));
        if (!control.Offers(text) || !edit.Plan.Converter.TryConvert(text, culture, out value))
        {
            return false;
        }

        value = value is DateTime ? DateParts.Complete(value, text, culture, control.Kind, edit) : value;
        return true;
    }

    public async ValueTask<Converted> ConvertAsync(FieldEdit edit)
    {
        var (plan, control, text) = (edit.Plan, edit.Field.Control, edit.Text);
        if (text.Any(value => !control.Offers(value!)))
        {
            return new(null, context.Messages.Format(Messages.NotOffered, plan.Path.Property.DisplayName));
        }

        if (plan.Path.RemovesItem)
        {
            return new(text.Any(value => value is not ("" or "false")) ? Item.Absent : edit.Old);
        }

        if (plan.Shape.HasOwnBinder)
        {
            return await BindPartsAsync(edit);
        }

        if (plan.Shape.Kind == ShapeKind.File)
        {
            var files = (IReadOnlyList<IFormFile>)edit.Posted.Payload!;
            return new(plan.Shape.Type == typeof(IFormFile) ? files[0]
                : plan.Shape.Type == typeof(IFormFileCollection) ? Collect(files)
                : plan.Shape.Collection.Create(files));
        }

        if (IsDifference(edit) || plan.Shape.Kind is ShapeKind.ValueList or ShapeKind.Rows || plan.LinkedType is not null)
        {
            return await ConvertManyAsync(edit);
        }

        if (control.Kind.IsTickable && ClrTypes.Underlying(plan.Shape.Type) == typeof(bool))
        {
            return new(ValueConverter.Box(bool.TryParse(text.FirstOrDefault() ?? control.Unticked, out var said) ? said : text.Count > 0));
        }

        return await ConvertOneAsync(edit, text.Count == 0 ? control.Unticked ?? "" : plan.Shape.Metadata.IsFlagsEnum ? text.ToString() : text[0]!);
    }

    private static FormFileCollection Collect(IReadOnlyList<IFormFile> files) => [.. files];

    private CultureInfo CultureOf(Control control) => control.Kind.IsInvariant ? CultureInfo.InvariantCulture : _culture;

    private async ValueTask<Converted> ConvertOneAsync(FieldEdit edit, string text)
    {
        var control = edit.Field.Control;
        var converted = await edit.Plan.Converter.ConvertAsync(
            text, CultureOf(control), control, edit.Owner.Scope.PostedPrefix + control.Name, context);
        try
        {
            return converted with { Value = DateParts.Complete(converted.Value, text, CultureOf(control), control.Kind, edit) };
        }
        catch (ArgumentOutOfRangeException)
        {
            // The first and last hours of the calendar do not exist at every offset.
            return edit.Plan.Converter.Invalid(text);
        }
    }

    private async ValueTask<Converted> ConvertManyAsync(FieldEdit edit)
    {
        var (plan, field, posted) = (edit.Plan, edit.Field, edit.Text.OfType<string>().ToArray());
        var isDifference = IsDifference(edit);

        // A prefilled or new object is written as posted: all that was offered and is not ticked goes.
        var asPosted = !isDifference || edit.Owner.IsNew || (field.Flags & FieldFlags.Always) != 0;
        var shown = field.Ticked ?? [];
        var (added, removed, kept) = (new List<object?>(), new List<object?>(), new List<object?>());
        var error = await ConvertAllAsync(edit, asPosted ? posted : posted.Except(shown), added)
            ?? await ConvertAllAsync(edit, plan.Shape.Metadata.IsFlagsEnum ? posted : [], kept);
        if (error is not null)
        {
            return new(null, error);
        }

        await ConvertAllAsync(edit, !isDifference ? [] : (asPosted ? field.Control.Choices!.Values.Union(shown) : shown).Except(posted), removed);
        if (plan.LinkedType is not null)
        {
            return new(new LinkChange(added, isDifference ? removed : null));
        }

        if (plan.Shape.Kind == ShapeKind.Value)
        {
            return new(CombineFlags(edit, added, removed, kept));
        }

        var staying = isDifference ? CollectionType.Items(edit.Old).Where(item => !removed.Contains(item)).ToList() : [];
        object?[] items = [.. staying, .. added.Where(item => !staying.Contains(item))];
        return new(plan.Writer is Elements ? items : plan.Shape.Collection.Create(items));
    }

    private async ValueTask<string?> ConvertAllAsync(FieldEdit edit, IEnumerable<string> texts, List<object?> values)
    {
        string? error = null;
        foreach (var text in texts.Where(text => !string.IsNullOrWhiteSpace(text)))
        {
            var converted = await ConvertOneAsync(edit, text);
            error ??= converted.Error;
            values.AddRange(converted.Error is null ? [converted.Value] : []);
        }

        return error;
    }

    private static object CombineFlags(FieldEdit edit, List<object?> added, List<object?> removed, List<object?> ticked)
    {
        // A choice may stand for several bits, some of which another ticked choice still holds.
        var bits = (Bits([edit.Old]) & ~(Bits(removed) & ~Bits(ticked))) | Bits(added);
        return Enum.ToObject(ClrTypes.Underlying(edit.Plan.Shape.Type), bits);

        static long Bits(List<object?> flags) => flags.OfType<Enum>().Aggregate(0L, (all, flag) => all | BitsOf(flag));

        static long BitsOf(Enum flag) => flag.GetTypeCode() == TypeCode.UInt64
            ? unchecked((long)Convert.ToUInt64(flag, CultureInfo.InvariantCulture))
            : Convert.ToInt64(flag, CultureInfo.InvariantCulture);
    }

    /// <summary>The app's binder sees the editable controls of its member, and nothing else of the post.</summary>
    private ValueTask<Converted> BindPartsAsync(FieldEdit edit)
    {
        var (posted, prefix) = (edit.Owner.Scope.Posted!, edit.Owner.Scope.PostedPrefix);
        var name = edit.Field.Control.Name[..^edit.Plan.Path.Rest.Length];
        var values = new Dictionary<string, StringValues>(StringComparer.OrdinalIgnoreCase);
        foreach (var ((control, _, _, _, _), part) in posted.Pairs)
        {
            var isPart = control.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                && (control.Name.Length == name.Length || control.Name[name.Length] is '.' or '[');
            if (isPart && !control.IsLocked && part.Text is { Count: > 0 } text)
            {
                if (text.Any(value => !control.Offers(value!)))
                {
                    return new(new Converted(null, context.Messages.Format(Messages.NotOffered, edit.Plan.Path.Property.DisplayName)));
                }

                values[prefix + control.Name] = new([.. text.Select(value => BrowserValue.WithLineFeeds(value!))]);
            }
        }

        return edit.Plan.Converter.BindAsync(
            values, edit.Posted.Payload as IReadOnlyList<IFormFile>, prefix + name, CultureOf(edit.Field.Control), context);
    }
}
