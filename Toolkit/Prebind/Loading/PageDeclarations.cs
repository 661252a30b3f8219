using System.Reflection;
using Microsoft.AspNetCore.Mvc;
using Prebind.Rules;
using Prebind.State;

namespace Prebind.Loading;

/// <summary>What a page's properties and hooks declare, for all its handlers.</summary>
internal sealed class PageDeclarations
{
    public PageDeclarations(PlanContext page, IEnumerable<Type> globalHooks)
    {
        var needs = new List<(PropertyInfo, Need)>();
        var kept = new List<KeptProperty>();
        Steps = [.. globalHooks.SelectMany(type => Hook.AllOf(new(type), page)), .. Hook.AllOf(page.Members, page)];
        foreach (var (index, property) in page.Members.Properties.Index())
        {
            object[] attributes = Attribute.GetCustomAttributes(property, inherit: true);
            if (!PageMembers.IsMarked(attributes))
            {
                continue;
            }

            var owner = page.NameOf(property.Name);
            var type = property.PropertyType;
            var allowsNull = PageMembers.AllowsNull(property);
            if (attributes.OfType<BindOntoAttribute>().FirstOrDefault() is { } bindOnto)
            {
                Targets.Add(new Target(owner, property.Name, page.Services.Types[type], bindOnto, attributes, page.IsStrict)
                {
                    AllowsNull = allowsNull,
                    ValidatedMember = page.ValidatedMetadataOf(property, attributes),
                });
            }

            if (property.SetMethod is null || attributes.OfType<BindPropertyAttribute>().Any())
            {
                throw new InvalidOperationException(property.SetMethod is null
                    ? $"`{owner}` needs a setter, which may be private."
                    : $"`{owner}`: Prebind supplies this property, so [BindProperty] cannot. To bind onto it, use [BindOnto].");
            }

            foreach (var attribute in attributes)
            {
                switch (attribute)
                {
                    case FromDbAttribute fromDb:
                        Steps.Add(EntityStep.For(page, owner, property.Name, type, fromDb, allowsNull, index));
                        break;
                    case FromModelAttribute fromModel:
                        needs.Add((property, new(fromModel.Name ?? property.Name, type, allowsNull)));
                        break;
                    case KeepInSessionAttribute keep:
                        kept.Add(new(property, keep.PerTab));
                        break;
                }
            }
        }

        Needs = [.. needs];
        Kept = [.. kept];
    }

    public List<LoadStep> Steps { get; }

    public List<Target> Targets { get; } = [];

    /// <summary>The properties that take a value from the bag.</summary>
    public (PropertyInfo Property, Need Need)[] Needs { get; }

    public KeptProperty[] Kept { get; }
}
