using System.Buffers;
using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Prebind.Entities;

/// <summary>The LINQ queries by key for one entity type. They are tracked, filtered and parameterized like the app's own.</summary>
internal abstract class EntityQuery
{
    private static readonly ConcurrentDictionary<Type, EntityQuery> Queries = new();

    public static EntityQuery For(Type entity) =>
        Queries.GetOrAdd(entity, static type => (EntityQuery)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type))!);

    public abstract Task<object?> FindAsync(
        DbContext db, string[] properties, object?[] key, string[] include, CancellationToken cancellation);

    public abstract Task<bool> ExistsAsync(DbContext db, string[] properties, object?[] key, CancellationToken cancellation);

    /// <summary>The entities with these values. For several properties it may return more: every combination of their values.</summary>
    public abstract Task<IReadOnlyList<object>> ListAsync(
        DbContext db, string[] properties, IReadOnlyCollection<object?[]> values, string? include, CancellationToken cancellation);

    private sealed class Typed<T> : EntityQuery
        where T : class
    {
        private static readonly ParameterExpression Entity = Expression.Parameter(typeof(T), "e");
        private static readonly ConditionalWeakTable<IModel, ConcurrentDictionary<string[], Finder>> Finders = [];

        private delegate Task<T?> Finder(DbContext db, object key, CancellationToken cancellation);

        public override async Task<object?> FindAsync(
            DbContext db, string[] properties, object?[] key, string[] include, CancellationToken cancellation)
        {
            if (properties is [var single])
            {
                // The array is the attribute's own, and so names the query. All empty ones name the same.
                var paths = include.Length == 0 ? Array.Empty<string>() : include;
                return await Compiled(db.Model, single, paths)(db, key[0]!, cancellation);
            }

            var query = include.Aggregate(db.Set<T>().AsTracking(), (current, path) => current.Include(path));
            return await WithKey(query, db.Model, properties, key).FirstOrDefaultAsync(cancellation);
        }

        public override Task<bool> ExistsAsync(DbContext db, string[] properties, object?[] key, CancellationToken cancellation) =>
            WithKey(db.Set<T>(), db.Model, properties, key).AnyAsync(cancellation);

        public override async Task<IReadOnlyList<object>> ListAsync(
            DbContext db, string[] properties, IReadOnlyCollection<object?[]> values, string? include, CancellationToken cancellation)
        {
            var query = include is null ? db.Set<T>().AsTracking() : db.Set<T>().AsTracking().Include(include);
            for (var i = 0; i < properties.Length; i++)
            {
                var column = Column(db.Model, properties[i]);
                var distinct = values.Select(value => value[i]).Distinct().ToArray();
                var typed = Array.CreateInstance(column.Type, distinct.Length);
                distinct.CopyTo(typed, 0);
                var contains = Expression.Call(
                    typeof(Enumerable), nameof(Enumerable.Contains), [column.Type], Parameter(typed, typed.GetType()), column);
                query = query.Where(Expression.Lambda<Func<T, bool>>(contains, Entity));
            }

            return await query.ToListAsync(cancellation);
        }

        private static IQueryable<T> WithKey(IQueryable<T> query, IModel model, string[] properties, object?[] key)
        {
            for (var i = 0; i < properties.Length; i++)
            {
                var column = Column(model, properties[i]);
                query = query.Where(Expression.Lambda<Func<T, bool>>(AreEqual(column, Parameter(key[i], column.Type)), Entity));
            }

            return query;
        }

        // A compiled query belongs to one model, and an app may have a model for each tenant.
        private static Finder Compiled(IModel model, string property, string[] include) => Finders.GetOrCreateValue(model).GetOrAdd(
            include,
            static (paths, state) => (Finder)typeof(Typed<T>).GetMethod(nameof(Compile), BindingFlags.Static | BindingFlags.NonPublic)!
                .MakeGenericMethod(Column(state.model, state.property).Type).Invoke(null, [Column(state.model, state.property), paths])!,
            (model, property));

        private static Finder Compile<TKey>(Expression column, string[] include)
        {
            var db = Expression.Parameter(typeof(DbContext), "db");
            var key = Expression.Parameter(typeof(TKey), "key");
            var extensions = typeof(EntityFrameworkQueryableExtensions);
            var set = Expression.Call(db, nameof(DbContext.Set), [typeof(T)]);
            var query = Expression.Call(extensions, nameof(EntityFrameworkQueryableExtensions.AsTracking), [typeof(T)], set);
            foreach (var path in include.Select(Expression.Constant))
            {
                query = Expression.Call(extensions, nameof(EntityFrameworkQueryableExtensions.Include), [typeof(T)], query, path);
            }

            var hasKey = Expression.Quote(Expression.Lambda<Func<T, bool>>(AreEqual(column, key), Entity));
            query = Expression.Call(typeof(Queryable), nameof(Queryable.FirstOrDefault), [typeof(T)], query, hasKey);
            var token = Expression.Parameter(typeof(CancellationToken), "cancellation");
            var compiled = EF.CompileAsyncQuery(Expression.Lambda<Func<DbContext, TKey, CancellationToken, T?>>(query, db, key, token));
            return (context, value, cancellation) => compiled(context, (TKey)value, cancellation);
        }

        private static MethodCallExpression Column(IModel model, string name)
        {
            var type = model.FindEntityType(typeof(T))!.GetProperty(name).ClrType;
            return Expression.Call(typeof(EF), nameof(EF.Property), [type], Entity, Expression.Constant(name));
        }

        // EF Core makes a parameter of a captured value, but would compile a new query for each constant.
        private static MemberExpression Parameter(object? value, Type type)
        {
            var box = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type))!;
            box.Value = value;
            return Expression.Field(Expression.Constant(box), nameof(StrongBox<>.Value));
        }

        // A strongly typed key need not have an == operator.
        private static Expression AreEqual(Expression column, Expression value) => column.Type.IsPrimitive || column.Type == typeof(string)
            ? Expression.Equal(column, value)
            : Expression.Call(typeof(object), nameof(Equals), typeArguments: null, Boxed(column), Boxed(value));

        private static UnaryExpression Boxed(Expression value) => Expression.Convert(value, typeof(object));
    }
}
