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
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Html;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Entities.Saving;

/// <summary>
/// Hands the sending of a form's changes to <see cref="SaveScope"/>. This is beneath the app's overrides and interceptors, so that they
/// see one ordinary save, and within the execution strategy, so that a retry repeats all of it.
/// </summary>
internal sealed class CheckedDatabase(DatabaseDependencies core, RelationalDatabaseDependencies relational, DbContext db)
    : RelationalDatabase(core, relational)
{
    /// <summary>False for a context whose options the app builds by hand, or that replaces these services itself.</summary>
    public static bool Serves(DbContext db) =>
        db.GetService<IDatabase>() is CheckedDatabase && db.GetService<IModificationCommandBatchFactory>() is ConditionalBatch.Factory;

    public override int SaveChanges(IList<IUpdateEntry> entries) => SaveScope.Current is { } scope && Serves(db)
        ? scope.SendAsync(db, entries, () => Task.FromResult(base.SaveChanges(entries))).GetAwaiter().GetResult()
        : base.SaveChanges(entries);

    public override Task<int> SaveChangesAsync(IList<IUpdateEntry> entries, CancellationToken cancellationToken = default) =>
        SaveScope.Current is { } scope && Serves(db)
            ? scope.SendAsync(db, entries, () => base.SaveChangesAsync(entries, cancellationToken))
            : base.SaveChangesAsync(entries, cancellationToken);
}
