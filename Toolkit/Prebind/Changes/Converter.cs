using System.Buffers;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Values;

namespace Prebind.Changes;

/// <summary>The step "convert": gives each requested edit its new value, or the error that says why it has none.</summary>
internal sealed class Converter(Conversion conversion)
{
    public async ValueTask ConvertAsync(Patch patch)
    {
        foreach (var edit in patch.Requested)
        {
            if (edit.Error is not null)
            {
                continue;
            }

            var converted = TryConvertSimple(edit, out var value) ? new Converted(value) : await ConvertAsync(edit);
            if (converted.Error is not null)
            {
                patch.Fail(edit, Shorten(converted.Error));
                continue;
            }

            var isInstant = converted.Value is DateTime or DateTimeOffset;
            edit.New = isInstant ? DateParts.ForColumn(converted.Value, edit.Old, edit.Plan.Shape.Stored) : converted.Value;
        }
    }

    // A message quotes the text that did not convert, and a page may show the message several times.
    private static string Shorten(string message) => message.Length <= 1000 ? message : $"{message[..200]}…{message[^200..]}";

    private static object FilesFor(Shape shape, IReadOnlyList<IFormFile> files)
    {
        if (shape.Type == typeof(IFormFile))
        {
            return files[0];
        }

        return shape.Type == typeof(IFormFileCollection) ? CollectionOf(files) : shape.Collection.Create(files);
    }

    private static FormFileCollection CollectionOf(IReadOnlyList<IFormFile>? files) => [.. files ?? []];

    private static bool IsPartOf(string member, string name) =>
        name.StartsWith(member, StringComparison.OrdinalIgnoreCase) && (name.Length == member.Length || name[member.Length] is '.' or '[');

    /// <summary>The fast path: one text for one simple value.</summary>
    private bool TryConvertSimple(FieldEdit edit, out object? value)
    {
        var plan = edit.Plan;
        var control = edit.Control;
        ref readonly var posted = ref edit.Posted;
        var isSimple = plan.Shape.Kind == ShapeKind.Value && plan.Path.Rest.Length == 0 && posted is { Payload: null, Text.Count: 1 };
        value = null;
        if (!isSimple || control.Kind == ControlKind.HardTextArea || (control.Kind.IsTickable && plan.Shape.Type != typeof(bool)))
        {
            return false;
        }

        var text = posted.Text[0]!;
        if (control.IsZoned || !control.Offers(text) || !plan.Converter.TryConvert(text, conversion.NotationOf(control), out value))
        {
            return false;
        }

        value = value is DateTime ? Complete(edit, text, value) : value;
        return true;
    }

    private object? Complete(FieldEdit edit, string text, object? value) =>
        new DateParts(conversion.NotationOf(edit.Control), text, edit.Old, edit.Owner.IsNew).Complete(value, edit.Plan.Converter.Type);

    private Converted InZone(FieldEdit edit, DateTime clock, TimeZoneInfo zone)
    {
        if (ZonedTime.Resolve(clock, zone, ZonedTime.InstantOf(edit.Old)) is not { } instant)
        {
            var skipped = ValueText.Show(clock, conversion.Culture, "{0:g}");
            return Converted.Failure(conversion.Messages.Format(Messages.SkippedTime, edit.Plan.DisplayName, skipped));
        }

        return edit.Plan.Converter.Type == typeof(DateTime) ? new Converted(instant.UtcDateTime) : new Converted(instant);
    }

    private async ValueTask<Converted> ConvertAsync(FieldEdit edit)
    {
        var plan = edit.Plan;
        var control = edit.Control;
        var text = edit.Text;
        if (edit.Posted.Payload is PostedJson json)
        {
            return json.Convert(plan.Path, edit.Old);
        }

        if (text.Any(value => !control.Offers(value!)))
        {
            return NotOffered(edit);
        }

        if (plan.Path.RemovesItem)
        {
            return new Converted(text.Any(value => value is not ("" or "false")) ? Item.Absent : edit.Old);
        }

        if (plan.Shape.HasOwnBinder)
        {
            return await BindPartsAsync(edit);
        }

        if (plan.Shape.Kind == ShapeKind.File)
        {
            return new Converted(FilesFor(plan.Shape, (IReadOnlyList<IFormFile>)edit.Posted.Payload!));
        }

        if (edit.IsSetOfTicks || plan.Shape.Kind is ShapeKind.ValueList or ShapeKind.Rows || plan.LinkedType is not null)
        {
            return await new SetConverter(edit, one => ConvertOneAsync(edit, one)).ConvertAsync();
        }

        if (control.Kind.IsTickable && ClrTypes.Underlying(plan.Shape.Type) == typeof(bool))
        {
            // A box's value may be a word such as "on".
            var isTicked = bool.TryParse(text.FirstOrDefault() ?? control.Unticked, out var said) ? said : text.Count > 0;
            return new Converted(Boxes.Of(isTicked));
        }

        if (text.Count == 0)
        {
            return await ConvertOneAsync(edit, control.Unticked ?? "");
        }

        return await ConvertOneAsync(edit, plan.Shape.Metadata.IsFlagsEnum ? text.ToString() : text[0]!);
    }

    private async ValueTask<Converted> ConvertOneAsync(FieldEdit edit, string text)
    {
        var control = edit.Control;
        if (text.Length == 0 && !edit.Plan.Shape.Metadata.IsReferenceOrNullableType && ConvertBlank(edit) is { } blank)
        {
            return blank;
        }

        text = control.Kind == ControlKind.HardTextArea ? HardWrap.Apply(text, control.Width) : text;
        var converted = await edit.Plan.Converter.ConvertAsync(text, control, edit.Owner.Row.PostedPrefix + control.Name, conversion);
        try
        {
            return control.IsZoned && conversion.Zone is { } zone && converted.Value is DateTime { Kind: DateTimeKind.Unspecified } clock
                ? InZone(edit, clock, zone)
                : converted with { Value = Complete(edit, text, converted.Value) };
        }
        catch (ArgumentOutOfRangeException)
        {
            // The first and last hours of the calendar do not exist at every offset.
            return edit.Plan.Converter.Invalid(text);
        }
    }

    /// <summary>For a member that cannot be null. Null where that is MVC's error.</summary>
    private Converted? ConvertBlank(FieldEdit edit)
    {
        var unset = ClrTypes.DefaultOf(edit.Plan.Shape.Type);
        var isLeftBlank = edit is { Owner.IsNew: true, Intent: Intent.AsShown };

        // Validation asks for the date. A form object's key that is unset links to no row.
        if ((isLeftBlank && DateParts.IsUnset(edit.Old ?? unset, edit.Control.Kind)) || edit.Plan.Entity?.LinkedType is not null)
        {
            return new Converted(unset);
        }

        return isLeftBlank && edit.Plan.Row.Rules.IsStrict
            ? Converted.Failure(conversion.Messages.Format(Messages.Required, edit.Plan.DisplayName))
            : null;
    }

    /// <summary>The app's binder sees the editable controls of its member, and nothing else of the post.</summary>
    private async ValueTask<Converted> BindPartsAsync(FieldEdit edit)
    {
        var row = edit.Owner.Row;
        var member = edit.Control.Name[..^edit.Plan.Path.Rest.Length];
        var values = new Dictionary<string, StringValues>(StringComparer.OrdinalIgnoreCase);
        foreach (var (field, part) in row.Posted!.Pairs)
        {
            if (field.Control.IsLocked || part.Text.Count == 0 || !IsPartOf(member, field.Control.Name))
            {
                continue;
            }

            if (part.Text.Any(value => !field.Control.Offers(value!)))
            {
                return NotOffered(edit);
            }

            values[row.PostedPrefix + field.Control.Name] = part.Text.Select(value => BrowserValue.WithLineFeeds(value!)).ToArray();
        }

        var form = new FormCollection(values, CollectionOf(edit.Posted.Payload as IReadOnlyList<IFormFile>));
        return await edit.Plan.Converter.BindAsync(form, edit.Control, row.PostedPrefix + member, conversion);
    }

    private Converted NotOffered(FieldEdit edit) =>
        Converted.Failure(conversion.Messages.Format(Messages.NotOffered, edit.Plan.DisplayName));
}
