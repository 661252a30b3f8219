using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Prebind.Mapping;

namespace Prebind;

/// <summary>Adds the AutoMapper adapter to an app.</summary>
public static class PrebindAutoMapperExtensions
{
    /// <summary>
    /// Maps <see cref="BindOntoAttribute.MapTo"/> targets with the app's <c>IMapper</c> wherever it has maps between the two types.
    /// An <see cref="IFormMapper{TEntity, TForm}"/> for the same types wins.
    /// </summary>
    /// <param name="builder">What <c>AddPrebind</c> returned.</param>
    /// <returns>The same builder.</returns>
    public static IMvcBuilder AddPrebindAutoMapper(this IMvcBuilder builder)
    {
        builder.AddPrebind().Services.TryAddEnumerable(ServiceDescriptor.Singleton<IFormMapSource, ProfileMapSource>());
        return builder;
    }
}
