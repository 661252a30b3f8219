using System.Buffers;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>Loads the navigations that paths lead through, with one query per navigation however many rows there are.</summary>
internal sealed class NavigationLoader(EntityStore store)
{
    private readonly List<(object Root, MemberPath Path)> _wanted = [];

    public void Want(object? root, MemberPath path)
    {
        if (path.CrossesNavigation && root is not null)
        {
            _wanted.Add((root, path));
        }
    }

    /// <summary>Loads all that was asked for, and tells whether that brought anything.</summary>
    public async ValueTask<bool> LoadAsync()
    {
        var brought = false;
        while (_wanted.Count > 0)
        {
            var missing = _wanted.ConvertAll(FirstUnloaded);
            if (missing.TrueForAll(navigation => navigation is null))
            {
                _wanted.Clear();
                break;
            }

            foreach (var alike in missing.OfType<NavigationEntry>().GroupBy(navigation => navigation.Metadata))
            {
                var navigations = alike.DistinctBy(entry => entry.EntityEntry.Entity, ReferenceEqualityComparer.Instance).ToList();
                var before = navigations.Sum(navigation => navigation.Targets().Count());
                await LoadAsync(alike.Key, navigations);
                navigations.ForEach(navigation => navigation.IsLoaded = true);
                brought |= navigations.Sum(navigation => navigation.Targets().Count()) != before;
            }
        }

        return brought;
    }

    private NavigationEntry? FirstUnloaded((object Root, MemberPath Path) wanted)
    {
        var owner = wanted.Root;
        foreach (var step in wanted.Path.Steps)
        {
            if (step.Stored?.Navigates is not null && store.EntryOf(owner) is { State: not EntityState.Added } entry
                && entry.Navigation(step.Name) is { IsLoaded: false } navigation and (CollectionEntry or { CurrentValue: null }))
            {
                return navigation;
            }

            if (step.Get(owner) is not { } next)
            {
                break;
            }

            owner = next;
        }

        return null;
    }

    private async Task LoadAsync(INavigationBase navigation, List<NavigationEntry> entries)
    {
        var db = entries[0].EntityEntry.Context;
        if (navigation is INavigation { ForeignKey: var key } direct)
        {
            var near = direct.IsOnDependent ? key.Properties : key.PrincipalKey.Properties;
            var far = direct.IsOnDependent ? key.PrincipalKey.Properties : key.Properties;
            await QueryAsync(navigation.TargetEntityType, near, far, include: null);
        }
        else if (entries is [var single])
        {
            await single.LoadAsync(store.Cancellation);
        }
        else
        {
            var own = navigation.DeclaringEntityType.FindPrimaryKey()!.Properties;
            await QueryAsync(navigation.DeclaringEntityType, own, own, navigation.Name);
        }

        // The change tracker puts what the query brings into the navigations.
        Task QueryAsync(IEntityType type, IReadOnlyList<IProperty> near, IReadOnlyList<IProperty> far, string? include)
        {
            var values = entries.Select(entry => near.Select(property => entry.EntityEntry.Property(property).CurrentValue).ToArray())
                .Where(value => !value.Contains(null)).ToList();
            string[] columns = [.. far.Select(property => property.Name)];
            return values.Count == 0
                ? Task.CompletedTask
                : EntityQuery.For(type.ClrType).ListAsync(db, columns, values, include, store.Cancellation);
        }
    }
}
