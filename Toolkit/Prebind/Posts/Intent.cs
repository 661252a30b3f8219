using System.Buffers;
using System.Globalization;
using Microsoft.Extensions.Primitives;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Posts;

/// <summary>What a post means by one field.</summary>
internal enum Intent : byte
{
    /// <summary>Not posted, which means keep.</summary>
    Absent,

    /// <summary>Left out of a partial or unsealed post. It is kept, and not even an absent checkbox counts as unticked.</summary>
    Uncovered,

    /// <summary>Posted as shown, so the stored value stays as exact as it is.</summary>
    AsShown,

    /// <summary>Posted as shown, but what was shown is not what is stored, so it is written.</summary>
    Prefilled,
    Changed,
}

/// <summary>Is this value changed? It is decided here alone, against what the form showed and never against what is stored.</summary>
internal static class Intents
{
    /// <summary>Whether the value is to be written. A new object has nothing stored to keep, so it takes what is posted as shown.</summary>
    public static bool AsksForWrite(this Intent intent, bool ownerIsNew) =>
        intent is Intent.Changed or Intent.Prefilled || (intent == Intent.AsShown && ownerIsNew);

    /// <summary>Whether the user, or a handler before, put something in. Only that creates a missing object or row.</summary>
    public static bool IsEntry(Control control, in PostedValue value) =>
        value.Intent is Intent.Changed or Intent.Prefilled && !control.IsPosition && !value.IsBlank;

    /// <summary>Judges each field of a sealed row and of the rows beneath it, and sums that up for each row.</summary>
    public static void Judge(PostedRow row, bool isPartial)
    {
        JudgeFields(row, isPartial);
        row.IsTouched |= row.IsRemoved;
        foreach (var collection in row.Collections)
        {
            row.IsAmiss |= collection.Contradictions is not null;
            foreach (var inner in collection.Rows)
            {
                Judge(inner, isPartial);
                row.IsTouched |= inner.IsAdded ? inner.HasEntry : inner.IsTouched;
                row.HasEntry |= inner.HasEntry;
                row.IsAmiss |= inner.IsAmiss || inner.IsMissing || inner.Sealed.Saved is { IsRemoved: true };
            }
        }

        // A row that was saved but cannot be found again is added anew once it differs, and then with all that it shows.
        if (row is { IsAdded: true, HasEntry: true, Sealed.Saved: not null })
        {
            foreach (var saved in row.All().Where(inner => inner is { IsAdded: true, Sealed.Saved: not null }))
            {
                Accept(saved);
            }
        }
    }

    /// <summary>A mask or a date picker may spell the value shown in its own way. That is no change.</summary>
    public static void JudgeSpelling(in SealedField field, ref PostedValue value, ValueConverter converter, CultureInfo culture)
    {
        var shown = field.ShownValue == Digest.None ? field.Loaded : field.ShownValue;
        if (shown != Digest.None && converter.DigestOfText(value.Text, Notation.Of(field.Control, culture)) == shown)
        {
            value.Intent = Unchanged(field);
        }
    }

    private static void JudgeFields(PostedRow row, bool isPartial)
    {
        var fields = row.Fields;
        var values = row.Values;
        var isOffPage = !isPartial && row.Sealed.Label.Length > 0 && IsOffPage(row);
        row.IsMissing = isOffPage && !row.IsAdded && !row.IsRemoved && !IsShownByScript(row);

        // A script that renumbers rows does not know of the companions that MVC puts at the end of the form.
        var hasCompanions = !isPartial && row.Label == row.Sealed.Label;
        for (var i = 0; i < fields.Length; i++)
        {
            var control = fields[i].Control;
            ref var value = ref values[i];
            if (value.Intent != Intent.Uncovered)
            {
                var lacksCompanion = hasCompanions && control.Unticked is not null && !value.IsPresent;
                var wasInPost = !isOffPage && (control.IsDormant ? value.IsAwake : !lacksCompanion);
                value.Intent = IntentOf(fields[i], ref value, wasInPost);
            }

            if (control.IsLocked)
            {
                row.IsAmiss |= value.Intent == Intent.Changed;
            }
            else if (value.Intent.AsksForWrite(ownerIsNew: false))
            {
                row.IsTouched = true;
                row.HasEntry = row.HasEntry || IsEntry(control, value);
            }
        }

        if (row is { IsFromTemplate: true, HasEntry: false } && IsCompleteAsShown(row))
        {
            Accept(row);
        }
    }

    /// <summary>Whether a row was taken off the page: a browser would have posted one of its controls, and has posted none.</summary>
    private static bool IsOffPage(PostedRow row)
    {
        var hasAny = false;
        for (var i = 0; i < row.Fields.Length; i++)
        {
            if (IsAlwaysPosted(row.Fields[i]))
            {
                if (row.Values[i].IsPresent)
                {
                    return false;
                }

                hasAny = true;
            }
        }

        return hasAny;
    }

    private static bool IsAlwaysPosted(in SealedField field) => field.Control switch
    {
        { IsDormant: true } => false,
        { IsLocked: true } control => control.IsKey,
        { Kind: ControlKind.Select } => field.Shown != Digest.None,
        { } control => control.Kind.PostsText,
    };

    private static bool IsShownByScript(PostedRow row)
    {
        var editable = row.Sealed.Fields.Select(field => field.Control).Where(control => !control.IsLocked && !control.IsPosition).ToList();
        return editable.Count > 0 && editable.TrueForAll(control => control.IsOpen || control.IsDormant);
    }

    /// <summary>A user who adds a row may accept its defaults. One that has none, or lacks a required value, is left blank.</summary>
    private static bool IsCompleteAsShown(PostedRow row)
    {
        var editable = row.Pairs.Where(pair => pair.Field.Control is { IsLocked: false, IsPosition: false }).ToList();
        return editable.Exists(pair => pair.Value is { Intent: Intent.AsShown, IsBlank: false })
            && !editable.Exists(pair => pair.Value.IsBlank && pair.Field.Control.Flags.HasFlag(ControlFlags.Required));
    }

    private static void Accept(PostedRow row)
    {
        row.IsTouched = true;
        row.HasEntry = true;
        foreach (ref var value in row.Values)
        {
            value.Intent = value.Intent == Intent.AsShown ? Intent.Prefilled : value.Intent;
        }
    }

    /// <param name="field">The field as it was shown.</param>
    /// <param name="value">What was posted for it.</param>
    /// <param name="wasInPost">Whether its control is known to have been among those that the browser sent.</param>
    private static Intent IntentOf(in SealedField field, ref PostedValue value, bool wasInPost)
    {
        var control = field.Control;
        if (control.Flags.HasFlag(ControlFlags.Ignored))
        {
            return Intent.Absent;
        }

        if (control.Kind == ControlKind.File)
        {
            return value.Payload is null ? Intent.Absent : Intent.Changed;
        }

        value.Payload = null;
        if (control.Kind.HasChoices)
        {
            value.Text = Chosen(control, value.Text);
        }

        if (value.Text.Count == 0 && !(wasInPost && IsUntickedByAbsence(control)))
        {
            return Intent.Absent;
        }

        if (control.Kind == ControlKind.Select && value.Text == Control.KeepValue)
        {
            return Intent.Absent;
        }

        return BrowserValue.DigestOf(control.Kind, value.Text) == field.Shown ? Unchanged(field) : Intent.Changed;
    }

    private static Intent Unchanged(in SealedField field) =>
        field.Has(FieldFlags.Always | FieldFlags.MaybeSaved) ? Intent.Prefilled : Intent.AsShown;

    private static bool IsUntickedByAbsence(Control control) =>
        control.Kind.IsTickable && !control.IsLocked && !Labels.IsInTemplate(control.Name);

    /// <summary>The posted choices, without what only says that nothing is ticked, and spelled as they were offered.</summary>
    private static StringValues Chosen(Control control, StringValues posted)
    {
        var offered = control.Choices!;
        if (posted.Count == 0 || (posted.Count == 1 && offered.Contains(posted[0]!)))
        {
            return posted;
        }

        // A checkbox of MVC's posts its hidden companion, ticked or not.
        if (posted is ["true", "false"] or ["false"] && control.Kind == ControlKind.Checkbox && offered is { Count: 1, Texts: ["true"] })
        {
            return posted.Count == 2 ? posted[0] : StringValues.Empty;
        }

        return Respelled(control, posted);
    }

    private static string[] Respelled(Control control, StringValues posted)
    {
        var offered = control.Choices!;
        return posted.Select(text => AsOffered(offered, BrowserValue.WithLineFeeds(text ?? "")))
            .Where(value => offered.Contains(value) || !StandsInForNone(control, value))
            .Distinct()
            .ToArray();
    }

    private static string AsOffered(Choices offered, string value) => bool.TryParse(value, out _)
        ? Array.Find(offered.Texts, text => text.Equals(value, StringComparison.OrdinalIgnoreCase)) ?? value
        : value;

    // MVC renders a checkbox's hidden "false" after the form's content, where the seal does not see it.
    private static bool StandsInForNone(Control control, string value) =>
        value == control.Unticked || (control.Kind == ControlKind.Checkbox && value.Equals("false", StringComparison.OrdinalIgnoreCase));
}
