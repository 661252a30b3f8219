using System.Text.Json.Serialization;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>
/// What the posts of one seal have saved. A page outlives its post, by Back or by autosave, and from then on its baseline is what it
/// last saved. This is stored as JSON, so its names are a format.
/// </summary>
internal sealed class SealHistory
{
    public Dictionary<string, SavedRow> Targets { get; set; } = [];

    /// <summary>The baseline for a post that comes with <see cref="SeenToken"/>: the same, with the last conflicts taken as seen.</summary>
    public Dictionary<string, SavedRow>? Seen { get; set; }

    public string? SeenToken { get; set; }

    /// <summary>The seal as it would be if its page had been rendered with what it has saved since.</summary>
    public Seal ApplyTo(Seal seal) => seal with { Targets = Array.ConvertAll(seal.Targets, ApplyTo) };

    private SealedTarget ApplyTo(SealedTarget target) =>
        Targets.TryGetValue(target.Name, out var saved) ? target with { Root = saved.ApplyTo(target.Root) } : target;
}

[JsonSerializable(typeof(SealHistory))]
internal sealed partial class HistoryJson : JsonSerializerContext;

/// <summary>A field's new baseline.</summary>
internal sealed record SavedField(ulong Shown, ulong Loaded, FieldFlags Flags, string[]? Ticked, ulong ShownValue, ulong MaybeSaved)
{
    public static SavedField Of(SealedField field) =>
        new(field.Shown, field.Loaded, field.Flags & ~FieldFlags.FromTemplate, field.Ticked, field.ShownValue, field.MaybeSaved);

    public SealedField For(Control control) =>
        new(control, Shown, Loaded, Flags) { Ticked = Ticked, ShownValue = ShownValue, MaybeSaved = MaybeSaved };
}

/// <summary>What has been saved of the bound object itself, or of one row.</summary>
internal sealed class SavedRow
{
    /// <summary>Its label in the seal; null for a row that a post added from the template.</summary>
    public string? SealedLabel { get; set; }

    /// <summary>Its label in the last post.</summary>
    public string Label { get; set; } = "";

    /// <summary>Its key now. An added row without one is stored, but cannot be found again.</summary>
    public string? Key { get; set; }

    public bool IsRemoved { get; set; }

    public Dictionary<string, SavedField> Fields { get; set; } = [];

    public Dictionary<string, ulong> Versions { get; set; } = [];

    /// <summary>By the name of their collection.</summary>
    public Dictionary<string, List<SavedRow>> Rows { get; set; } = [];

    public SealedRow ApplyTo(SealedRow row) => row with
    {
        Saved = this,
        Label = Label,
        Key = Key ?? row.Key,
        Fields = ApplyTo(row.Fields),
        Versions = [.. row.Versions.Where(version => !Versions.ContainsKey(version.Path)), .. Versions.Select(own => (own.Key, own.Value))],
        Collections = Array.ConvertAll(row.Collections, ApplyTo),
    };

    private SealedField[] ApplyTo(SealedField[] shown)
    {
        var fields = shown.Select(field => Fields.GetValueOrDefault(field.Control.Name)?.For(field.Control) ?? field).ToList();

        // The others are entries that a post made from a template such as Settings[*].
        foreach (var name in Fields.Keys.Except(shown.Select(field => field.Control.Name)))
        {
            var templateName = Labels.TemplateOf(name);
            var template = Array.Find(shown, field => field.Control.Name.Equals(templateName, StringComparison.OrdinalIgnoreCase)).Control;
            if (template is not null)
            {
                fields.Add(Fields[name].For(template with { Name = name, Resolution = null }));
            }
        }

        return [.. fields];
    }

    private SealedCollection ApplyTo(SealedCollection collection)
    {
        if (!Rows.TryGetValue(collection.Name, out var saved))
        {
            return collection;
        }

        var byLabel = saved.ToLookup(row => row.SealedLabel);
        var shown = collection.Rows.Select(row => byLabel[row.Label].FirstOrDefault()?.ApplyTo(row) ?? row);
        var added = byLabel[null].Select(row => row.ApplyTo(collection.Template!));
        return collection with { Rows = [.. shown, .. added] };
    }
}
