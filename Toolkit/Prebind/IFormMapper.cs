using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Pages;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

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
