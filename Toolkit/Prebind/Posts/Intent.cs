using System.Buffers;
using Microsoft.Extensions.Primitives;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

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
            foreach (var inner in collection.Rows)
            {
                Judge(inner, isPartial);
                row.IsTouched |= inner.IsAdded ? inner.HasEntry : inner.IsTouched;
                row.HasEntry |= inner.HasEntry;
                row.IsForged |= inner.IsForged;
            }
        }
    }

    private static void JudgeFields(PostedRow row, bool isPartial)
    {
        var fields = row.Fields;
        var values = row.Values;
        var canBeMissing = !isPartial && row.Label.Length > 0;
        for (var i = 0; i < fields.Length; i++)
        {
            var control = fields[i].Control;
            ref var value = ref values[i];
            if (value.Intent != Intent.Uncovered)
            {
                value.Intent = IntentOf(fields[i], ref value);
            }

            var isUntickedByAbsence = value is { Intent: Intent.Changed, Text.Count: 0, Payload: null };
            if (isUntickedByAbsence && canBeMissing && IsMissing(row))
            {
                value.Intent = Intent.Absent;
            }

            if (control.IsLocked)
            {
                row.IsForged |= value.Intent == Intent.Changed;
            }
            else if (value.Intent.AsksForWrite(ownerIsNew: false))
            {
                row.IsTouched = true;
                row.HasEntry = row.HasEntry || IsEntry(control, value);
            }
        }
    }

    /// <summary>Whether a row was taken off the page: a browser always posts its texts. Its checkboxes were then not unticked.</summary>
    private static bool IsMissing(PostedRow row)
    {
        var texts = row.Pairs.Where(pair => !pair.Field.Control.IsLocked && pair.Field.Control.Kind.PostsText).ToList();
        return texts.Count > 0 && texts.TrueForAll(pair => pair.Value.Text.Count == 0);
    }

    private static Intent IntentOf(in SealedField field, ref PostedValue value)
    {
        var control = field.Control;
        if (control.Kind == ControlKind.File)
        {
            return value.Payload is null ? Intent.Absent : Intent.Changed;
        }

        value.Payload = null;
        if (control.Kind.HasChoices)
        {
            value.Text = Chosen(control, value.Text);
        }

        if (value.Text.Count == 0 && !IsUntickedByAbsence(control))
        {
            return Intent.Absent;
        }

        if (control.Kind == ControlKind.Select && value.Text == Control.KeepValue)
        {
            return Intent.Absent;
        }

        if (BrowserValue.DigestOf(control.Kind, value.Text) != field.Shown)
        {
            return Intent.Changed;
        }

        return field.Has(FieldFlags.Always) ? Intent.Prefilled : Intent.AsShown;
    }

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

        // A ticked checkbox of MVC's, with its hidden companion.
        if (posted is ["true", "false"] && control.Kind == ControlKind.Checkbox && offered is { Count: 1, Texts: ["true"] })
        {
            return posted[0];
        }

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
