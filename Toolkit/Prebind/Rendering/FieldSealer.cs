using System.Buffers;
using System.Globalization;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Rendering;

/// <summary>Records what one field shows, and mends the markup where it does not show the truth.</summary>
internal sealed class FieldSealer(EntityStore store, HtmlPatch markup, ControlMender mender, ControlNotations notations, Messages messages)
{
    /// <summary>No text has this digest, so whatever is posted is judged by its value.</summary>
    private static readonly ulong Unknown = Digest.Combine(Digest.None, Digest.None);

    /// <summary>For a field that is never written. It is sealed to tell whether the user has changed it all the same.</summary>
    public static SealedField SealLocked(FormField field, string name, ControlFlags flags)
    {
        var digest = BrowserValue.DigestOf(field.Kind, field.Shown());
        return new SealedField(field.Describe(name, flags | ControlFlags.Locked), digest, digest);
    }

    public SealedField SealLocked(ShownField shown, object? instance, bool isKey)
    {
        var field = shown.Field;
        if (notations.Zone is not null && !field.IsIgnored)
        {
            notations.TryShowInZone(shown, shown.Path.Read(instance), markup);
        }

        mender.Mend(field);
        if (shown.IsForbidden)
        {
            Lock(field);
        }

        var postsKey = isKey && field.Main is { IsDisabled: false, IsDormant: false, Kind.PostsText: true };
        var locked = SealLocked(field, shown.Name, postsKey ? ControlFlags.Key : ControlFlags.None);
        return locked with { ShownValue = ShownValueOf(shown, locked.Control, field.Shown(), locked.Loaded) };
    }

    public void Lock(FormField field)
    {
        foreach (var element in field.Editable)
        {
            markup.Lock(element);
        }
    }

    /// <param name="shown">The editable field.</param>
    /// <param name="instance">The row that the view rendered; null for a template.</param>
    /// <param name="loaded">The member's value as loaded.</param>
    /// <param name="isNew">Whether the row is new.</param>
    /// <param name="unsaved">What an unsaved post did to the row.</param>
    public SealedField Seal(ShownField shown, object? instance, object? loaded, bool isNew, UnsavedRow? unsaved)
    {
        var (name, path, field) = shown;
        var current = instance is null ? loaded : path.Read(instance);
        var edit = unsaved?.Fields.GetValueOrDefault(name);
        var (format, isZoned) = NotationOf(shown, current, edit);
        mender.Mend(field);
        var values = field.Shown();
        var hasStoredValue = !isNew || (path.ReadOwner(instance) is { } owner && store.IsStored(owner));
        if (instance is not null && LacksSelection(field.Main))
        {
            values = ShowStoredOption(field, current, hasStoredValue) ?? values;
        }
        else if (edit is null && IsUnset(shown, values, current, hasStoredValue))
        {
            markup.Show(field, "");
            values = "";
        }

        loaded = WasLoadedLate(path, instance, current, loaded) ? current : loaded;
        var loadedDigest = path.DigestOf(loaded);
        var isPrefilled = !ReferenceEquals(current, loaded) && !path.RemovesItem && path.DigestOf(current) != loadedDigest;
        var isScripted = field.Main.HasScriptedValue && field.Kind != ControlKind.Password && !path.RemovesItem;
        var isScriptedSet = isScripted && field.Kind.IsTickable && shown.Plan.Shape.Metadata.UnderlyingOrModelType != typeof(bool);
        var flags = isPrefilled || isScriptedSet || field.Markers.HasFlag(Markers.Always) ? FieldFlags.Always : FieldFlags.None;
        flags |= Shows(field.Kind, values, current) ? FieldFlags.None : FieldFlags.Secret;
        var ticked = field.Kind.IsTickable ? values.Select(value => BrowserValue.WithLineFeeds(value!)).ToArray() : null;
        var control = field.Describe(name, field.Main.InTemplate && IsRequired(shown) ? ControlFlags.Required : ControlFlags.None)
            .Spelled(format, isZoned);
        var shownDigest = isScripted && !isScriptedSet && hasStoredValue ? Unknown : BrowserValue.DigestOf(field.Kind, values);
        var fresh = new SealedField(control, shownDigest, loadedDigest, flags)
        {
            Ticked = ticked,
            ShownValue = ShownValueOf(shown, control, values, loadedDigest),
        };
        return edit is null ? fresh : Carry(fresh, field, edit);
    }

    private static bool LacksSelection(FormElement element) =>
        element is { Kind: ControlKind.Select, IsCustom: false, HasScriptedValue: false }
        && !element.Options!.Exists(option => option.IsSelected);

    private static bool IsRequired(ShownField shown) =>
        !shown.Field.Kind.IsTickable && (shown.Plan.RejectsNull || shown.Path.Property.Metadata.IsRequired);

    private static bool IsUnset(ShownField shown, StringValues values, object? value, bool hasStoredValue) =>
        IsUnsetDate(shown, value, hasStoredValue) || (!hasStoredValue && IsUnsetNumber(shown, values, value));

    /// <summary>Under <c>Strict</c>, a new object's 0 is taken for a number that nobody has given yet.</summary>
    private static bool IsUnsetNumber(ShownField shown, StringValues values, object? value) =>
        shown.Plan.Row.Rules.IsStrict && shown.Field.Kind is ControlKind.Text or ControlKind.Number
        && Parsers.IsNumber(shown.Plan.Shape.Type) && value is not null && KeyText.IsUnset(value)
        && !values.ToString().AsSpan().ContainsAnyInRange('1', '9');

    /// <summary>An object without a key or a table is input, whoever has made it.</summary>
    private static bool IsUnsetDate(ShownField shown, object? value, bool hasStoredValue) =>
        (!hasStoredValue || shown.Plan is { IsStored: false, Row.Type.Key: [] }) && DateParts.IsUnset(value, shown.Field.Kind);

    private static ulong ShownValueOf(ShownField shown, Control control, StringValues values, ulong loaded)
    {
        if (!shown.Field.Kind.PostsText || shown.Plan.Shape.Kind != ShapeKind.Value || shown.Plan.Shape.Type == typeof(string))
        {
            return Digest.None;
        }

        var digest = shown.Plan.Converter.DigestOfText(values, Notation.Of(control, CultureInfo.CurrentCulture));
        return digest == loaded ? Digest.None : digest;
    }

    /// <summary>A view may mask a value, or leave its control empty so that it can only be replaced.</summary>
    private static bool Shows(ControlKind kind, StringValues shown, object? value)
    {
        if (kind is ControlKind.Password or ControlKind.Hidden or ControlKind.File)
        {
            return false;
        }

        if (kind.HasChoices)
        {
            return shown != Control.KeepValue;
        }

        return value switch
        {
            null => true,
            string text => shown.Count == 1 && BrowserValue.Canonical(kind, text) == BrowserValue.Canonical(kind, shown[0]!),
            _ => shown != "" && !shown.ToString().AsSpan().ContainsAny("*•●"),
        };
    }

    private (string? Format, bool IsZoned) NotationOf(ShownField shown, object? value, UnsavedField? edit)
    {
        if (edit is not { Text: not null, Baseline.Control: var typedInto })
        {
            return notations.TryShowInZone(shown, value, markup) ? (null, true) : (notations.FormatOf(shown, value), false);
        }

        // The user's text is shown again, and means what it meant in the control that it was typed into.
        if (typedInto.IsZoned)
        {
            ControlNotations.MakeLocal(shown.Field.Main, markup);
        }

        return (typedInto.Format, typedInto.IsZoned);
    }

    /// <summary>Links that were loaded after the snapshot differ from it, yet nobody changed them.</summary>
    private bool WasLoadedLate(MemberPath path, object? instance, object? current, object? loaded) =>
        path is { CrossesNavigation: true, Last.Shape.Kind: ShapeKind.Rows }
        && path.DigestOf(current) != path.DigestOf(loaded)
        && store.HasChangedLinks(path.ReadOwner(instance), path.Last) == false;

    /// <summary>Makes a select with nothing selected show the value that the object has, or say that it keeps it.</summary>
    private StringValues? ShowStoredOption(FormField select, object? value, bool hasStoredValue)
    {
        var key = value is not null && store.IsEntity(value.GetType()) && store.Types.Of(value).Key is [{ } only] ? only : null;
        if (ValueText.OptionFor(select, key is null ? value : key.Get(value!)) is { } option)
        {
            markup.SetAttribute(option.Tag, "selected", "selected");
            return option.IsDisabled ? StringValues.Empty : option.Value;
        }

        if (!hasStoredValue)
        {
            return null;
        }

        markup.InsertOption(select.Main, Control.KeepValue, messages.Format(Messages.KeepCurrent));
        return Control.KeepValue;
    }

    /// <summary>Keeps an unsaved edit an edit: the control shows the user's text, and the seal the baseline from before it.</summary>
    private SealedField Carry(SealedField fresh, FormField field, UnsavedField edit)
    {
        // A password or file is not shown again, so its empty control must not count as cleared.
        if (field.Kind is ControlKind.Password or ControlKind.File)
        {
            return fresh with { Flags = fresh.Shown == Digest.Empty ? FieldFlags.Secret : fresh.Flags, Loaded = edit.Baseline.Loaded };
        }

        if (edit.Text is not { } text)
        {
            return fresh with { Loaded = edit.Baseline.Loaded };
        }

        markup.Show(field, text);
        return edit.Baseline with { Control = fresh.Control };
    }
}
