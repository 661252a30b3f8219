using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;

namespace Prebind.Changes;

internal enum Stage
{
    /// <summary>No post has been read for it.</summary>
    Loaded,

    /// <summary>The post's values are on it, valid or not.</summary>
    Bound,

    /// <summary>The post's seal was refused. Its values are not on it, except while the page shows them again.</summary>
    Refused,

    /// <summary>It is stored as it is, so nothing is left to take back.</summary>
    Saved,
}

/// <summary>One target's object in one request, with what each step has made of the post.</summary>
internal sealed class BoundObject(Target target, FieldNames names, LoadedObject loaded)
{
    public Target Target => target;

    public FieldNames Names => names;

    public Stage Stage { get; private set; }

    /// <summary>What the next form's changes are measured from.</summary>
    public LoadedObject Loaded { get; private set; } = loaded;

    /// <summary>The object that the form's names lead into: the loaded one, a rebuilt record, or one that the handler put there.</summary>
    public object Current { get; private set; } = loaded.Value;

    public Journal Journal { get; } = new(loaded);

    /// <summary>What the post meant for the object; null where its form has no field of it.</summary>
    public Patch? Patch { get; private set; }

    /// <summary>What was written to the entity: the same patch, or the mapper's once that has run.</summary>
    public Patch? EntityPatch => target.Mirror is null ? Patch : MapperPatch;

    public Patch? MapperPatch { get; set; }

    public List<IgnoredField> Ignored { get; private set; } = [];

    /// <summary>Under <c>Strict</c>, the errors for the changes that would be ignored, each with its key in <c>ModelState</c>.</summary>
    public List<(string Key, string Message)> Refusals { get; } = [];

    /// <summary>What an unsaved post did to the object and to each row, which the next seal carries on.</summary>
    public Dictionary<object, UnsavedRow> Unsaved => field ??= new(IdentityComparer.Instance);

    public Writability Writability => new(CanReplaceRoot: !target.IsByHand);

    /// <summary>Whether the form has sealed its version, and no field of it.</summary>
    public bool IsOnlyConfirmed => target.IsSealed && Patch is { Root.Posted.Sealed.HasNoFields: true };

    /// <summary>Whether the form had errors, and so its changes have not reached the entity.</summary>
    public bool AwaitsMapping => Patch is not null && EntityPatch is null;

    public ChangeSet Changes => Patch?.Changes ?? new ChangeSet(patch: null, Ignored);

    public UnsavedRow? UnsavedOf(object? instance) => instance is null || Unsaved.Count == 0 ? null : Unsaved.GetValueOrDefault(instance);

    public void NoteRead(Post post)
    {
        Stage = post.IsRefused ? Stage.Refused : Stage.Bound;
        Ignored = post.Unknown;
    }

    public void NoteApplied(Patch patch)
    {
        Patch = patch;
        var root = patch.Root;
        if (Loaded.Conflicts != ConflictMode.Overwrite && Array.Exists(root.Posted!.Sealed.Versions, version => version.Path.Length == 0))
        {
            var isCurrent = root.CurrentVersions?.Contains("") == true;
            Journal.Confirmation = new Confirmation(isCurrent, Loaded.ModeOf(Loaded.Value) == ConflictMode.Row && patch.IsEmpty);
        }
    }

    /// <summary>Takes a record or struct that the patch has rebuilt in the old one's place, and tells whether there is one.</summary>
    public bool TakeRebuilt()
    {
        if (Patch?.Root.Result is not { } result || result == Current)
        {
            return false;
        }

        Current = result;
        Loaded.NoteRebuilt(result);
        Journal.Root = target.Mirror is null ? result : Journal.Root;
        return true;
    }

    /// <summary>The next form starts from the object as it is now. A form object is filled again when it is shown.</summary>
    public void NoteSaved()
    {
        Stage = Stage.Saved;
        Loaded.Store.KeepLoadedValues(Loaded.Entity);
        if (target.Mirror is null)
        {
            StartFrom(new LoadedObject(Loaded.Store, Current, Loaded.Store.IsNew(Current), Loaded.Conflicts));
        }
    }

    public void StartFrom(LoadedObject next)
    {
        Loaded = next;
        Current = next.Value;
    }

    /// <summary>Follows a handler that put another object in the loaded one's place. If that is a stored row, the form is for it.</summary>
    public void Show(object other)
    {
        var store = Loaded.Store;
        Current = other;
        if (target.Mirror is null && store.IsEntity(other.GetType()) && !store.IsNew(other))
        {
            StartFrom(new LoadedObject(store, other, isNew: false, Loaded.Conflicts));
        }
    }
}
