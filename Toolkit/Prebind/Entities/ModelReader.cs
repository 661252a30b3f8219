using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace Prebind.Entities;

/// <summary>
/// Finds the app's <see cref="DbContext"/> types and reads their models. A context may need its request, as for a tenant, so one that
/// cannot be created is tried again until it can.
/// </summary>
internal sealed class ModelReader(IServiceCollection registrations)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<Type, IModel> _models = [];
    private volatile EntityCatalog? _catalog;

    private Type[] Contexts => field ??= [.. registrations
        .Where(service => !service.IsKeyedService && !service.ServiceType.ContainsGenericParameters
            && service.ServiceType.IsAssignableTo(typeof(DbContext)))
        .Select(service => service.ServiceType)
        .Distinct()];

    /// <summary>The same catalog until another model has been read. It takes a scope because only a context can give its model.</summary>
    public EntityCatalog Read(IServiceProvider scope)
    {
        if (_catalog is { Failure: null } complete)
        {
            return complete;
        }

        lock (_lock)
        {
            var known = _models.Count;
            Exception? failure = null;
            foreach (var context in Contexts.Where(context => !_models.ContainsKey(context)))
            {
                try
                {
                    _models[context] = ((DbContext)scope.GetRequiredService(context)).Model;
                }
                catch (Exception exception)
                {
                    failure ??= exception;
                }
            }

            if (_catalog is null || _models.Count > known)
            {
                _catalog = new EntityCatalog(Contexts.Where(_models.ContainsKey).Select(context => (context, _models[context])), failure);
            }

            return _catalog;
        }
    }
}
