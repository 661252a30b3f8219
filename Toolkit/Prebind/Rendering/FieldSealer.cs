using System.Buffers;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>Records what one field shows, and mends the markup where it does not show the truth.</summary>
internal sealed class FieldSealer(EntityStore store, HtmlPatch markup, Messages messages)
{
    public SealedField SealLocked(ShownField shown)
    {
        Sanitize(shown.Field);
        var digest = BrowserValue.DigestOf(shown.Field.Kind, shown.Field.Shown());
        return new SealedField(shown.Field.Describe(shown.Name), digest, digest);
    }

    /// <param name="shown">The editable field.</param>
    /// <param name="instance">The row that the view rendered; null for a template.</param>
    /// <param name="loaded">The member's value as loaded.</param>
    /// <param name="isNew">Whether the row is new.</param>
    /// <param name="unsaved">What an unsaved post did to the row.</param>
    public SealedField Seal(ShownField shown, object? instance, object? loaded, bool isNew, UnsavedRow? unsaved)
    {
        var (name, path, field) = shown;
        Sanitize(field);
        var values = field.Shown();
        var current = instance is null ? loaded : path.Read(instance);
        if (field.Kind == ControlKind.Select && instance is not null && !field.Main.Options!.Exists(option => option.IsSelected))
        {
            var hasStoredValue = !isNew || (path.ReadOwner(instance) is { } owner && store.IsStored(owner));
            values = ShowStoredOption(field, current, hasStoredValue) ?? values;
        }

        loaded = WasLoadedLate(path, instance, current, loaded) ? current : loaded;
        var loadedDigest = path.DigestOf(loaded);
        var isPrefilled = !ReferenceEquals(current, loaded) && !path.RemovesItem && path.DigestOf(current) != loadedDigest;
        var flags = isPrefilled || field.Markers.HasFlag(Markers.Always) ? FieldFlags.Always : FieldFlags.None;
        flags |= Shows(field.Kind, values, current) ? FieldFlags.None : FieldFlags.Secret;
        var ticked = field.Kind.IsTickable ? values.Select(value => BrowserValue.WithLineFeeds(value!)).ToArray() : null;
        var sealedField = new SealedField(field.Describe(name), BrowserValue.DigestOf(field.Kind, values), loadedDigest, flags, ticked);
        return unsaved?.Fields.GetValueOrDefault(name) is { } edit ? Carry(sealedField, field, edit) : sealedField;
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

    private void Sanitize(FormField field)
    {
        if (field.Main.NeedsValue)
        {
            markup.SetAttribute(field.Main.Tag, "value", field.Main.Value);
        }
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
        if (select.OptionFor(key is null ? value : key.Get(value!)) is { } option)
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
