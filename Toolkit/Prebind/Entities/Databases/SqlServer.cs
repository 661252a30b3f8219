using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Data.Common;
using System.Data.SqlTypes;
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

internal sealed class SqlServer : Dialect
{
    public override string LockHint => " WITH (UPDLOCK)";

    public override bool HasSavepoints => false;

    protected override string Name => "SqlServer";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "Number") switch
    {
        // Unique index; key.
        2601 or 2627 => SaveFailureKind.Duplicate,

        // One number serves both kinds of constraint, but the keyword is in the message in every language.
        547 => error.Message.Contains("CHECK", StringComparison.Ordinal) ? SaveFailureKind.NotStorable : SaveFailureKind.BrokenLink,

        // Truncation, in its new and old wording; overflows; a date out of range; a trigger's own error.
        2628 or 8152 or 8115 or 220 or 242 or >= 50000 => SaveFailureKind.NotStorable,
        _ => null,
    };

    /// <summary>SqlClient throws the first for a date, and the second for a decimal, that its column cannot hold.</summary>
    public override bool IsRefusedValue(Exception error) =>
        error is SqlTypeException or OverflowException
        || (error is ArgumentException && error.Message.Contains("out of range", StringComparison.Ordinal));

    public override bool CanCompare(string storeType) => storeType is not ("text" or "ntext" or "image") && base.CanCompare(storeType);

    public override bool Names(string message, UniqueIndex index) => message.Contains($"'{index.Name}'", StringComparison.Ordinal);
}
