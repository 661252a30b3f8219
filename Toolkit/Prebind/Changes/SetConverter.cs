using System.Globalization;
using Prebind.Metadata;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Changes;

/// <summary>The keys that a post links and unlinks. They become entities in one query, once all fields are converted.</summary>
/// <param name="Added">The keys to link.</param>
/// <param name="Removed">The keys to unlink; null for all others.</param>
internal sealed record LinkChange(List<object?> Added, List<object?>? Removed);

/// <summary>Converts a field that holds several values: a list, the bits of a flags enum, or links.</summary>
internal sealed class SetConverter(FieldEdit edit, Func<string, ValueTask<Converted>> convertOne)
{
    private string? _error;

    public async ValueTask<Converted> ConvertAsync()
    {
        var plan = edit.Plan;
        var (toAdd, toRemove) = Difference();
        var added = await ConvertAllAsync(toAdd);
        var ticked = plan.Shape.Metadata.IsFlagsEnum ? await ConvertAllAsync(edit.Text) : added;
        if (_error is not null)
        {
            return Converted.Failure(_error);
        }

        // These come from the view, and one that does not convert cannot be in the stored set either.
        var removed = await ConvertAllAsync(toRemove);
        if (plan.LinkedType is not null)
        {
            return new Converted(new LinkChange(added, edit.IsSetOfTicks ? removed : null));
        }

        if (plan.Shape.Kind == ShapeKind.Value)
        {
            // A choice may stand for several bits, some of which another ticked choice still holds.
            var bits = (BitsOf([edit.Old]) & ~(BitsOf(removed) & ~BitsOf(ticked))) | BitsOf(added);
            return new Converted(Enum.ToObject(ClrTypes.Underlying(plan.Shape.Type), bits));
        }

        object?[] items = [.. added];
        if (edit.IsSetOfTicks)
        {
            var staying = CollectionType.Items(edit.Old).Where(item => !removed.Contains(item)).ToList();
            items = [.. staying, .. added.Where(item => !staying.Contains(item))];
        }

        return new Converted(plan.Writer is Elements ? items : plan.Shape.Collection.Create(items));
    }

    private static long BitsOf(List<object?> flags) => flags.OfType<Enum>().Aggregate(0L, (all, flag) => all | BitsOf(flag));

    private static long BitsOf(Enum flag) => flag.GetTypeCode() == TypeCode.UInt64
        ? unchecked((long)Convert.ToUInt64(flag, CultureInfo.InvariantCulture))
        : Convert.ToInt64(flag, CultureInfo.InvariantCulture);

    private (IEnumerable<string?> Added, IEnumerable<string?> Removed) Difference()
    {
        var posted = edit.Text.ToArray();
        if (!edit.IsSetOfTicks)
        {
            return (posted, []);
        }

        // A prefilled or new object is written as posted: all that was offered and is not ticked goes.
        var shown = edit.Field.Ticked ?? [];
        return edit.Owner.IsNew || edit.Field.Has(FieldFlags.Always | FieldFlags.MaybeSaved)
            ? (posted, edit.Control.Choices!.Values.Union(shown).Except(posted))
            : (posted.Except(shown), shown.Except(posted));
    }

    private async ValueTask<List<object?>> ConvertAllAsync(IEnumerable<string?> texts)
    {
        var values = new List<object?>();
        foreach (var text in texts.Where(text => !string.IsNullOrWhiteSpace(text)))
        {
            var converted = await convertOne(text!);
            _error ??= converted.Error;
            if (converted.Error is null)
            {
                values.Add(converted.Value);
            }
        }

        return values;
    }
}
