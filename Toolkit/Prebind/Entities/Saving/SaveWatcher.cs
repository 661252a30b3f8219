using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Prebind.Entities.Saving;

/// <summary>Tells a request's guards of the saves of contexts that are not the request's own, such as those from a factory.</summary>
internal sealed class SaveWatcher(IHttpContextAccessor accessor) : SaveChangesInterceptor
{
    private static readonly SavingExtension Extension = new();

    private SaveGuard[] Guards => accessor.HttpContext?.Features.Get<SaveGuard[]>() ?? [];

    /// <summary>Adds the watcher and <see cref="SavingExtension"/> to the options of each context that the app registers.</summary>
    public static void AddTo(IServiceCollection services)
    {
        services.AddHttpContextAccessor().TryAddSingleton<SaveWatcher>();
        services.TryAddEnumerable(ServiceDescriptor.Singleton(typeof(IDbContextOptionsConfiguration<>), typeof(Configuration<>)));
    }

    /// <summary>A request that runs again for an error page keeps the first page's guard too.</summary>
    public static void Enlist(HttpContext http, SaveGuard guard) =>
        http.Features.Set<SaveGuard[]>([.. http.Features.Get<SaveGuard[]>() ?? [], guard]);

    public override InterceptionResult<int> SavingChanges(DbContextEventData eventData, InterceptionResult<int> result)
    {
        Array.ForEach(Guards, guard => guard.OnOtherSaving(eventData.Context!));
        return result;
    }

    public override ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default) =>
        new(SavingChanges(eventData, result));

    public override int SavedChanges(SaveChangesCompletedEventData eventData, int result)
    {
        Array.ForEach(Guards, guard => guard.OnOtherEnded(eventData.Context!, hasSaved: true));
        return result;
    }

    public override ValueTask<int> SavedChangesAsync(
        SaveChangesCompletedEventData eventData, int result, CancellationToken cancellationToken = default) =>
        new(SavedChanges(eventData, result));

    public override void SaveChangesFailed(DbContextErrorEventData eventData) =>
        Array.ForEach(Guards, guard => guard.OnOtherEnded(eventData.Context!, hasSaved: false));

    public override Task SaveChangesFailedAsync(DbContextErrorEventData eventData, CancellationToken cancellationToken = default)
    {
        SaveChangesFailed(eventData);
        return Task.CompletedTask;
    }

    private sealed class Configuration<TContext>(SaveWatcher watcher) : IDbContextOptionsConfiguration<TContext>
        where TContext : DbContext
    {
        public void Configure(IServiceProvider serviceProvider, DbContextOptionsBuilder optionsBuilder)
        {
            optionsBuilder.AddInterceptors(watcher);
            ((IDbContextOptionsBuilderInfrastructure)optionsBuilder).AddOrUpdateExtension(Extension);
        }
    }
}
