using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;

namespace Prebind.Changes;

/// <summary>What a post means for the bound object itself, or for one row.</summary>
internal sealed class RowEdit(RowPlan plan, PostedRow? posted, object? original, bool isNew, CollectionEdit? collection = null)
    : ObjectEdit(plan.Type, original, isNew, collection?.Owner, via: null)
{
    public RowPlan Plan => plan;

    /// <summary>Null for the entity behind a form object.</summary>
    public PostedRow? Posted => posted;

    /// <summary>Null for the bound object itself.</summary>
    public CollectionEdit? Collection => collection;

    /// <summary>Whether the post adds this row.</summary>
    public bool IsAdded { get; init; }

    public bool IsRemoved { get; set; }

    /// <summary>Where the row stands after the writes; for a removed one, where it stood.</summary>
    public int Index { get; set; }

    /// <summary>For a row of a form object, the edit of the entity behind it, once that is mapped.</summary>
    public RowEdit? Mapped { get; set; }

    /// <summary>The paths of its sealed versions that no one else had changed when the post was merged.</summary>
    public List<string>? CurrentVersions { get; set; }

    /// <summary>What the view begins its fields' names with now.</summary>
    public string NamePrefix => collection is null ? "" : $"{collection.Name}[{NextLabel}].";

    /// <summary>What the post began them with.</summary>
    public string PostedPrefix => collection is null ? "" : PostedPrefixOf(collection.Owner.Row, collection.Posted!, posted!);

    public string PathPrefix => collection is null ? "" : $"{collection.Owner.Row.PathPrefix}{collection.Plan.Path.Text}[{Index}].";

    private string NextLabel
    {
        get
        {
            if (!collection!.HasOwnLabels)
            {
                return Labels.Of(Index);
            }

            return posted!.IsFromTemplate ? posted.Label : posted.Sealed.Label;
        }
    }

    public static string PostedPrefixOf(RowEdit parent, PostedCollection collection, PostedRow row) =>
        $"{parent.PostedPrefix}{collection.Sealed.Name}[{row.Label}].";
}
