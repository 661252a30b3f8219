using Microsoft.Extensions.DependencyInjection;
using Prebind.Changes;
using Prebind.Metadata;

namespace Prebind.Mapping;

/// <summary>
/// A map whose work the app's <see cref="IFormMapper{TEntity, TForm}"/> does. Its links, by name where there is one,
/// only carry the entity's protections and row keys over to the form.
/// </summary>
internal class AppMap : FormMap
{
    private AppMap(TypeModel entity, TypeModel form, TypeModel[] enclosing)
        : base(entity, form)
    {
        foreach (var member in form.Properties.Where(member => !member.Attributes.OfType<FormOnlyAttribute>().Any()))
        {
            if (FindByName(entity, member.Name) is not { } steps)
            {
                continue;
            }

            var path = new MemberPath(steps);
            var holdsRows = member.Shape.Kind == ShapeKind.Rows && path.Last.Shape.Kind == ShapeKind.Rows;
            var from = holdsRows ? member.Shape.Element : member.Shape;
            var to = holdsRows ? path.Last.Shape.Element : path.Last.Shape;
            var isNested = from.Kind == ShapeKind.Object && to.Kind == ShapeKind.Object && !enclosing.Contains(from.Model);
            Links[member] = new MemberLink(path, IsExact: false, isNested ? new AppMap(to.Model, from.Model, [.. enclosing, form]) : null);
        }
    }

    public static AppMap? Find(TypeModel entity, TypeModel form, IServiceProviderIsService services) =>
        !form.Type.IsValueType && services.IsService(typeof(IFormMapper<,>).MakeGenericType(entity.Type, form.Type))
            ? (AppMap)Activator.CreateInstance(typeof(Root<,>).MakeGenericType(entity.Type, form.Type), entity, form)!
            : null;

    public override object ToForm(object entity, IServiceProvider services) =>
        throw new NotSupportedException("The app's mapper maps only the whole form.");

    public virtual void Apply(object form, object entity, ChangeSet changes, IServiceProvider services) =>
        throw new NotSupportedException("The app's mapper maps only the whole form.");

    public override IEnumerable<EntityWrite> WritesOf(RowEdit row, object? entity, IServiceProvider services) =>
        throw new NotSupportedException("The app's mapper writes by itself.");

    public override object? CreateBlank(IServiceProvider services) => null;

    private sealed class Root<TEntity, TForm>(TypeModel entity, TypeModel form) : AppMap(entity, form, [])
        where TEntity : class
        where TForm : class
    {
        public override object ToForm(object entity, IServiceProvider services) =>
            services.GetRequiredService<IFormMapper<TEntity, TForm>>().ToForm((TEntity)entity);

        public override void Apply(object form, object entity, ChangeSet changes, IServiceProvider services) =>
            services.GetRequiredService<IFormMapper<TEntity, TForm>>().Apply((TForm)form, (TEntity)entity, changes);
    }
}
