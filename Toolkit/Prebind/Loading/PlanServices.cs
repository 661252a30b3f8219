using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Prebind.Entities;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>What working out a page's plan needs of the app.</summary>
internal sealed record PlanServices(
    TypeCatalog Types, EntityCatalog Entities, IServiceProviderIsService Registered, ParameterBinder Binder,
    IEnumerable<IFormMapSource> MapSources, IOptions<PrebindOptions> Options);

/// <summary>Gives the same <see cref="PlanServices"/> until another context's model is known, and plans must be made anew.</summary>
internal sealed class Planning(IServiceProvider services, ModelReader models)
{
    private readonly ConditionalWeakTable<EntityCatalog, PlanServices> _services = [];

    public PlanServices For(IServiceProvider scope)
    {
        var entities = models.Read(scope);
        return _services.TryGetValue(entities, out var known) ? known : _services.GetValue(entities, Create);
    }

    private PlanServices Create(EntityCatalog entities) => new(
        new TypeCatalog(Get<IModelMetadataProvider>(), Get<IModelBinderFactory>(), entities.Describe), entities,
        Get<IServiceProviderIsService>(), Get<ParameterBinder>(), services.GetServices<IFormMapSource>(), Get<IOptions<PrebindOptions>>());

    private T Get<T>()
        where T : notnull => services.GetRequiredService<T>();
}

/// <summary>The page that a plan is being worked out for.</summary>
/// <param name="Services">The app's services.</param>
/// <param name="Members">The page model's members.</param>
/// <param name="RouteValues">The names in its route templates.</param>
internal sealed record PlanContext(PlanServices Services, PageMembers Members, IReadOnlySet<string> RouteValues)
{
    public bool IsStrict => Services.Options.Value.Strict;

    /// <summary>For <see cref="Target.ValidatedMember"/>.</summary>
    public ModelMetadata? ValidatedMetadataOf(ICustomAttributeProvider member, object[] attributes)
    {
        if (!attributes.Any(attribute => attribute is ValidationAttribute or IModelValidator))
        {
            return null;
        }

        var provider = (ModelMetadataProvider)Services.Types.Metadata;
        return member is PropertyInfo property
            ? provider.GetMetadataForProperty(property, property.PropertyType)
            : provider.GetMetadataForParameter((ParameterInfo)member);
    }

    public string NameOf(string member) => $"{Members.Type.FullName?.Replace('+', '.')}.{member}";
}
