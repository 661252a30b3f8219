using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.EntityFrameworkCore;
using Prebind.Entities.Saving;
using Prebind.Loading;
using Prebind.Pages;

namespace Prebind;

/// <summary>What a handler can ask of Prebind.</summary>
public static class PrebindPageExtensions
{
    private static readonly BindOntoAttribute NoRules = new();

    /// <summary>Saves the context if all is valid, adding a bound entity that is new.</summary>
    /// <param name="page">The page.</param>
    /// <param name="db">The context that loaded the bound entities.</param>
    /// <returns>
    /// <see langword="false"/>, with errors in <c>ModelState</c> and nothing stored, on invalid input, a conflict,
    /// or a unique or foreign-key violation.
    /// </returns>
    public static Task<bool> TrySaveAsync(this PageModel page, DbContext db) => ContextOf(page).TrySaveAsync(db);

    /// <summary>If all is valid, runs the app's own saving code, with the checks and errors of the other overload.</summary>
    /// <param name="page">The page.</param>
    /// <param name="save">A call of a repository or of <c>UserManager.UpdateAsync</c>, say. It adds a new entity itself.</param>
    /// <returns><see langword="false"/> as for the other overload, and where the code adds an error to <c>ModelState</c>.</returns>
    public static Task<bool> TrySaveAsync(this PageModel page, Func<Task> save) => ContextOf(page).TrySaveAsync(save);

    /// <summary>The same as <see cref="TrySaveAsync(PageModel, DbContext)"/>, for a page whose model is no <c>PageModel</c>.</summary>
    /// <param name="context">The page's context.</param>
    /// <param name="db">The context that loaded the bound entities.</param>
    /// <returns>Whether the form is stored.</returns>
    public static Task<bool> TrySaveAsync(this PageContext context, DbContext db)
    {
        ArgumentNullException.ThrowIfNull(db);
        return RequestOf(context).TrySaveAsync((store, _) => new Saver(db, store));
    }

    /// <summary>The same as <see cref="TrySaveAsync(PageModel, Func{Task})"/>, for a page whose model is no <c>PageModel</c>.</summary>
    /// <param name="context">The page's context.</param>
    /// <param name="save">The app's own saving code.</param>
    /// <returns>Whether the form is stored.</returns>
    public static Task<bool> TrySaveAsync(this PageContext context, Func<Task> save)
    {
        ArgumentNullException.ThrowIfNull(save);
        return RequestOf(context).TrySaveAsync((store, objects) => Saver.Running(save, store, objects));
    }

    /// <summary>
    /// Binds the post onto an object that the handler loaded, as <see cref="BindOntoAttribute"/> would.
    /// Call it in the GET handler too: there it binds nothing, and makes the form get its seal.
    /// </summary>
    /// <param name="page">The page.</param>
    /// <param name="target">The object. Its fields' prefix is the name of the page property that holds it, else of its type.</param>
    /// <param name="options">The rules, as in <c>new() { Except = ["Created"] }</c>.</param>
    /// <returns>What changed. Errors are in <c>ModelState</c>.</returns>
    public static Task<ChangeSet> BindOntoAsync(this PageModel page, object target, BindOntoAttribute? options = null)
    {
        ArgumentNullException.ThrowIfNull(target);
        return RequestOf(page).BindByHandAsync(target, options ?? NoRules);
    }

    /// <summary>Gets what the post changed on a bound object.</summary>
    /// <param name="page">The page.</param>
    /// <param name="target">The bound object, or the entity that it is mapped to.</param>
    /// <returns>The changes, which are empty where this request bound nothing onto it.</returns>
    public static ChangeSet GetChanges(this PageModel page, object target)
    {
        ArgumentNullException.ThrowIfNull(target);
        var objects = RequestOf(page).Objects;
        var bound = objects.Of(target) ?? throw new ArgumentException(
            $"This `{target.GetType().Name}` is not bound. Mark its member [BindOnto], or call `BindOntoAsync`.", nameof(target));
        return objects.ChangesOf(bound);
    }

    /// <summary>Gets the request's named values.</summary>
    /// <param name="page">The page.</param>
    /// <returns>The model bag.</returns>
    public static ModelBag GetModelBag(this PageModel page) => RequestOf(page).Values.Bag;

    /// <summary>Puts a value in the model bag of the request that the redirect leads to, under the name of its type.</summary>
    /// <param name="page">The page.</param>
    /// <param name="value">The value, which is kept as JSON. A stored entity is kept by key.</param>
    /// <exception cref="InvalidOperationException">The values do not fit the TempData cookie.</exception>
    public static void Flash(this PageModel page, object value) => page.Flash(ModelBag.NameOf(value), value);

    /// <summary>Puts a value in the model bag of the request that the redirect leads to.</summary>
    /// <param name="page">The page.</param>
    /// <param name="name">The value's name.</param>
    /// <param name="value">The value, which is kept as JSON. A stored entity is kept by key.</param>
    /// <exception cref="InvalidOperationException">The values do not fit the TempData cookie.</exception>
    public static void Flash(this PageModel page, string name, object value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(value);
        RequestOf(page).Flash.Add(name, value);
    }

    /// <summary>Stops keeping a <see cref="KeepInSessionAttribute"/> property, as at the end of a wizard.</summary>
    /// <param name="page">The page.</param>
    /// <param name="name">The property's name.</param>
    public static void EndSession(this PageModel page, string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        RequestOf(page).EndSession(name);
    }

    private static PageContext ContextOf(PageModel page)
    {
        ArgumentNullException.ThrowIfNull(page);
        return page.PageContext;
    }

    private static PageRequest RequestOf(PageModel page) => RequestOf(ContextOf(page));

    private static PageRequest RequestOf(PageContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var visit = PageVisit.Of(context.HttpContext) ?? throw new InvalidOperationException(MissingSetupBinder.Message);
        return visit.Start(context);
    }
}
