using AutoMapper;
using AutoMapper.Internal;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Mapping;
using Prebind.Metadata;

namespace Prebind;

/// <summary>Finds the app's maps for a form, and refuses those through which input could nest without end.</summary>
internal sealed class ProfileMapSource(IServiceProvider services) : IFormMapSource
{
    public FormMap? Find(TypeModel entity, TypeModel form, string owner)
    {
        var configuration = ConfigurationAsync().GetAwaiter().GetResult();
        var forth = configuration.ResolveTypeMap(entity.Type, form.Type);

        // A projection serves queries, and AutoMapper cannot map an object with it.
        if (forth is { Projection: true } || (forth is null && configuration.ResolveTypeMap(form.Type, entity.Type) is null))
        {
            return null;
        }

        CheckDepthIsFixed(form, owner, []);
        return new ProfileMap(configuration, entity, form, owner);
    }

    private async Task<IGlobalConfiguration> ConfigurationAsync()
    {
        await using var scope = services.CreateAsyncScope();
        var mapper = scope.ServiceProvider.GetService<IMapper>() ?? throw new InvalidOperationException(
            "`AddPrebindAutoMapper` needs the app's `IMapper`. Register it with `builder.Services.AddAutoMapper(...)`.");
        return mapper.ConfigurationProvider.Internal();
    }

    // AutoMapper 14 recurses as deep as its source does, and a stack overflow ends the process.
    private static void CheckDepthIsFixed(TypeModel form, string owner, TypeModel[] enclosing)
    {
        foreach (var member in form.Properties)
        {
            var shape = member.Shape;
            for (var depth = 0; shape.Kind is ShapeKind.Rows or ShapeKind.ValueList or ShapeKind.Dictionary && depth < 8; depth++)
            {
                shape = shape.Element;
            }

            var isOpen = shape.Kind != ShapeKind.File && (shape.Type == typeof(object) || shape.Type.IsInterface);
            var isRecursive = shape.Kind is ShapeKind.Rows or ShapeKind.Dictionary
                || (shape.Kind == ShapeKind.Object && (shape.Model == form || enclosing.Contains(shape.Model)));
            if (isOpen || isRecursive)
            {
                var cause = isOpen ? $"is open-ended (`{shape.Type.Name}`)" : "makes the form recursive";
                throw new InvalidOperationException(
                    $"`{owner}`: `{form.Type.Name}.{member.Name}` {cause}, and AutoMapper can overflow the stack on deep nesting. "
                    + "Give the form a fixed depth, or map it with an `IFormMapper`.");
            }

            if (shape.Kind == ShapeKind.Object)
            {
                CheckDepthIsFixed(shape.Model, owner, [.. enclosing, form]);
            }
        }
    }
}
