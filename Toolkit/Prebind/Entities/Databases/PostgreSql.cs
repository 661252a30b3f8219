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

internal sealed class PostgreSql : StandardSql
{
    /// <summary>The lock that an UPDATE takes. <c>FOR UPDATE</c> would also block others' foreign keys to the row.</summary>
    public override string LockClause => " FOR NO KEY UPDATE";

    public override bool HasSavepoints => true;

    protected override string Name => "PostgreSQL";

    public override SaveFailureKind? KindOf(DbException error) => error.SqlState switch
    {
        // An exclusion constraint; a value too large for its index; a trigger's RAISE.
        "23P01" or "54000" or "P0001" => SaveFailureKind.NotStorable,
        _ => base.KindOf(error),
    };
}
