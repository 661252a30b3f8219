using Prebind.Metadata;

namespace Prebind.Changes;

/// <summary>The bound objects of one request.</summary>
internal sealed class BoundObjects
{
    public List<BoundObject> All { get; } = [];

    public IEnumerable<Patch> Patches => All.Select(bound => bound.Patch).OfType<Patch>();

    public BoundObject? Named(string name)
    {
        foreach (var bound in All)
        {
            if (bound.Target.IsNamed(name))
            {
                return bound;
            }
        }

        return null;
    }

    /// <summary>The one that is this object, or is mapped to it.</summary>
    public BoundObject? Of(object value)
    {
        foreach (var bound in All)
        {
            if (ListHolder.Unwrap(bound.Current) == value || bound.Loaded.Entity == value)
            {
                return bound;
            }
        }

        return null;
    }

    /// <summary>Where one target has refused the seal, nothing of the post counts.</summary>
    public ChangeSet ChangesOf(BoundObject bound) => All.Exists(other => other.Stage == Stage.Refused) ? ChangeSet.Empty : bound.Changes;

    /// <summary>For a <see cref="ChangeSet"/> parameter: the changes of the target of this name, or of the only one with any.</summary>
    public ChangeSet ChangesOf(string? name)
    {
        if (name is not null && Named(name) is { } named)
        {
            return ChangesOf(named);
        }

        var patched = All.FindAll(bound => bound is { Patch: not null, IsOnlyConfirmed: false });
        if (patched.Count > 1)
        {
            throw new InvalidOperationException(
                "This post bound several objects, so a `ChangeSet` parameter must say whose it is: "
                + $"name it `{ModelBag.CamelCase(patched[0].Target.Name)}Changes`, or call `this.GetChanges(obj)`.");
        }

        return patched.Count == 0 ? ChangeSet.Empty : ChangesOf(patched[0]);
    }
}
