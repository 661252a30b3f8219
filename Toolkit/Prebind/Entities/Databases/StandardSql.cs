using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Data.Common;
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
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Entities.Databases;

/// <summary>A database that is not known, as far as it keeps to the SQL standard.</summary>
internal class StandardSql : Dialect
{
    public override string LockClause => " FOR UPDATE";

    public override bool HasSavepoints => false;

    protected override string Name => "";

    public override SaveFailureKind? KindOf(DbException error) => error.SqlState switch
    {
        "23505" => SaveFailureKind.Duplicate,

        // Foreign key; restrict.
        "23503" or "23001" => SaveFailureKind.BrokenLink,

        // Check; any data exception.
        "23514" or ['2', '2', ..] => SaveFailureKind.NotStorable,
        _ => null,
    };

    public override bool Names(string message, UniqueIndex index) => message.Contains($"\"{index.Name}\"", StringComparison.Ordinal);
}
