using Microsoft.Extensions.Primitives;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;

namespace Prebind.Changes;

/// <summary>How a posted value ends.</summary>
internal enum Outcome
{
    Untouched,
    Written,
    Error,
    Ignored,
}

/// <summary>What a post means for one field that it may write.</summary>
internal sealed class FieldEdit(FieldPlan plan, ObjectEdit owner, PostedRow? posted = null, int index = 0)
{
    private Rare? _rare;

    public FieldPlan Plan => plan;

    public ObjectEdit Owner => owner;

    /// <summary>The value as loaded.</summary>
    public object? Old { get; } = owner.Original is null ? null : plan.Writer.Get(owner.Original);

    public object? New { get; set; }

    /// <summary>Whether the new value goes onto the object. One with a conflict or a broken rule does too, for the view to show.</summary>
    public bool IsWrite { get; set; }

    public Outcome Outcome => _rare switch
    {
        { IsIgnored: true } => Outcome.Ignored,
        { Error: not null } or { BreaksRule: true } => Outcome.Error,
        _ => IsWrite ? Outcome.Written : Outcome.Untouched,
    };

    /// <summary>Why it could not be converted, merged, written or saved. <see cref="Patch.Fail"/> sets it.</summary>
    public string? Error { get => _rare?.Error; set => Details.Error = value; }

    /// <summary>Where someone else changed the field too, what they stored.</summary>
    public FieldConflict? Conflict { get => _rare?.Conflict; set => Details.Conflict = value; }

    /// <summary>Whether a conflict's message has quoted their value, since the form would show it.</summary>
    public bool IsQuoted { get => _rare is { IsQuoted: true }; set => Details.IsQuoted = value; }

    /// <summary>For a write to a mapped entity, the form's edit that caused it, where that is known.</summary>
    public FieldEdit? Source { get => _rare?.Source; set => Details.Source = value; }

    /// <summary>The edit that messages speak of: the form's, where this one is an entity's.</summary>
    public FieldEdit AsEntered => Source ?? this;

    /// <summary>Whether the edit comes from a control, and not from a mapper.</summary>
    public bool IsPosted => posted is not null;

    public ref readonly SealedField Field => ref posted!.Fields[index];

    public ref readonly PostedValue Posted => ref posted!.Values[index];

    public Control Control => Field.Control;

    public Intent Intent => Posted.Intent;

    public StringValues Text => Posted.Text;

    /// <summary>Whether the post asked for a write, even if that turned out to change nothing.</summary>
    public bool IsRequested => posted is not null && Intent.AsksForWrite(owner.IsNew);

    /// <summary>Whether the member has a value in the database, which alone may go unchecked where a post leaves it be.</summary>
    public bool HasStoredValue => plan.IsStored && !owner.IsNew;

    /// <summary>Whether the value as loaded is the one that an earlier post of the seal may have stored.</summary>
    public bool WasSavedUnseen => Field.Has(FieldFlags.MaybeSaved) && plan.Path.DigestOf(Old) == Field.MaybeSaved;

    /// <summary>Whether the field is a set of ticks, which merges with another editor's as a difference.</summary>
    public bool IsSetOfTicks =>
        Control.Kind.IsTickable && (plan.Shape.Kind is ShapeKind.ValueList or ShapeKind.Rows || plan.Shape.Metadata.IsFlagsEnum);

    /// <summary>The name that the view gives the field now, which is its key in <c>ModelState</c>.</summary>
    public string Name => owner.Row.NamePrefix + Control.Name[..^plan.Path.Rest.Length];

    public string Path => owner.Row.PathPrefix + plan.Path.Text;

    private Rare Details => _rare ??= new Rare();

    /// <summary>
    /// The baseline once the user has seen the conflict. Whatever is submitted next, even the text first shown, replaces theirs.
    /// </summary>
    public SealedField AfterConflict() => Field with
    {
        Flags = IsRequested && !IsSetOfTicks ? Field.Flags | FieldFlags.Always : Field.Flags,
        Loaded = plan.Path.DigestOf(Conflict!.StoredValue),
    };

    public void NoteBrokenRule() => Details.BreaksRule = true;

    /// <summary>The entity behind the form object has refused the write.</summary>
    public void NoteIgnored()
    {
        Details.IsIgnored = true;
        IsWrite = false;
    }

    /// <summary>The edits of other controls for the same value.</summary>
    public IEnumerable<FieldEdit> OthersOfItsPath() => Owner.Fields.Where(other => other != this && other.Plan.Path.Text == Plan.Path.Text);

    // A post of a thousand rows makes thousands of edits, and nearly none has any of these.
    private sealed class Rare
    {
        public string? Error { get; set; }

        public FieldConflict? Conflict { get; set; }

        public FieldEdit? Source { get; set; }

        public bool IsQuoted { get; set; }

        public bool BreaksRule { get; set; }

        public bool IsIgnored { get; set; }
    }
}
