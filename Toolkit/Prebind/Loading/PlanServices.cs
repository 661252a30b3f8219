using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Prebind.Entities;
using Prebind.Mapping;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>What working out a page's plan needs of the app.</summary>
internal sealed record PlanServices(
    TypeCatalog Types, EntityCatalog Entities, IServiceProviderIsService Registered, ParameterBinder Binder,
    IEnumerable<IFormMapSource> MapSources, IOptions<PrebindOptions> Options);

/// <summary>The page that a plan is being worked out for.</summary>
/// <param name="Services">The app's services.</param>
/// <param name="Members">The page model's members.</param>
/// <param name="RouteValues">The names in its route templates.</param>
internal sealed record PlanContext(PlanServices Services, PageMembers Members, IReadOnlySet<string> RouteValues)
{
    public bool IsStrict => Services.Options.Value.Strict;

    public string NameOf(string member) => $"{Members.Type.FullName?.Replace('+', '.')}.{member}";
}
