namespace Prebind;

/// <summary>A mapping of the app's own between an entity and its form. Register it as a service.</summary>
/// <typeparam name="TEntity">The entity.</typeparam>
/// <typeparam name="TForm">The object that the form is bound onto.</typeparam>
public interface IFormMapper<in TEntity, TForm>
    where TEntity : class
    where TForm : class
{
    /// <summary>Fills a new form object from the entity. Called on every request.</summary>
    /// <param name="entity">The loaded entity.</param>
    /// <returns>The form object.</returns>
    TForm ToForm(TEntity entity);

    /// <summary>Carries the user's changes to the entity. Called only for a valid form with changes.</summary>
    /// <param name="form">The bound form object.</param>
    /// <param name="entity">The loaded entity.</param>
    /// <param name="changes">What the user changed, in the form object's paths.</param>
    void Apply(TForm form, TEntity entity, ChangeSet changes);
}
