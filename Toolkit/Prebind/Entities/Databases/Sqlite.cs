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

/// <summary>SQLite has no row locks; its transaction holds the whole database.</summary>
internal sealed class Sqlite : Dialect
{
    protected override string Name => "Sqlite";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "SqliteExtendedErrorCode") switch
    {
        // Primary key; unique.
        1555 or 2067 => SaveFailureKind.Duplicate,

        // RESTRICT is reported as a trigger is.
        787 => SaveFailureKind.BrokenLink,
        1811 when error.Message.Contains("FOREIGN KEY constraint failed", StringComparison.Ordinal) => SaveFailureKind.BrokenLink,

        // Check; trigger.
        275 or 1811 => SaveFailureKind.NotStorable,
        _ => null,
    };

    /// <summary>The message lists the index's columns.</summary>
    public override bool Names(string message, UniqueIndex index)
    {
        var columns = string.Join(", ", index.Columns.Select(column => $"{index.Table.Name}.{column.Name}"));
        return message.Contains($": {columns}'", StringComparison.Ordinal) || message.Contains($"'{index.Name}'", StringComparison.Ordinal);
    }
}
