using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Prebind.Entities.Saving;

/// <summary>
/// Puts <see cref="CheckedDatabase"/> and <see cref="ConditionalBatch"/> into a context. Outside <c>TrySaveAsync</c> they do nothing.
/// </summary>
internal sealed class SavingExtension : IDbContextOptionsExtension
{
    private static readonly ConcurrentDictionary<Type, ObjectFactory> Factories = [];

    public DbContextOptionsExtensionInfo Info => field ??= new ExtensionInfo(this);

    public void ApplyServices(IServiceCollection services)
    {
        Wrap<IDatabase>(services, (own, scope) => own.ImplementationType == typeof(RelationalDatabase)
            ? new CheckedDatabase(
                scope.GetRequiredService<DatabaseDependencies>(),
                scope.GetRequiredService<RelationalDatabaseDependencies>(),
                scope.GetRequiredService<ICurrentDbContext>().Context)
            : Create<IDatabase>(own, scope));
        Wrap<IModificationCommandBatchFactory>(
            services, (own, scope) => new ConditionalBatch.Factory(Create<IModificationCommandBatchFactory>(own, scope)));
    }

    public void Validate(IDbContextOptions options)
    {
    }

    private static void Wrap<T>(IServiceCollection services, Func<ServiceDescriptor, IServiceProvider, T> wrap)
        where T : class
    {
        var own = services.LastOrDefault(service => service.ServiceType == typeof(T));
        services.Replace(ServiceDescriptor.Scoped(scope =>
        {
            own ??= DefaultOf<T>(scope.GetRequiredService<IDbContextOptions>());
            return wrap(own, scope);
        }));
    }

    /// <summary>A provider that is chosen after this extension finds the service taken, so it is asked what it would have added.</summary>
    private static ServiceDescriptor DefaultOf<T>(IDbContextOptions options)
    {
        var services = new ServiceCollection();
        options.Extensions.First(extension => extension.Info.IsDatabaseProvider).ApplyServices(services);
        return services.Last(service => service.ServiceType == typeof(T));
    }

    private static T Create<T>(ServiceDescriptor service, IServiceProvider scope) => (T)(service.ImplementationInstance
        ?? service.ImplementationFactory?.Invoke(scope)
        ?? Factories.GetOrAdd(service.ImplementationType!, type => ActivatorUtilities.CreateFactory(type, []))(scope, null));

    private sealed class ExtensionInfo(IDbContextOptionsExtension extension) : DbContextOptionsExtensionInfo(extension)
    {
        public override bool IsDatabaseProvider => false;

        public override string LogFragment => "";

        public override int GetServiceProviderHashCode() => 0;

        public override bool ShouldUseSameServiceProvider(DbContextOptionsExtensionInfo other) => other is ExtensionInfo;

        public override void PopulateDebugInfo(IDictionary<string, string> debugInfo) => debugInfo["Prebind:Saving"] = "1";
    }
}
