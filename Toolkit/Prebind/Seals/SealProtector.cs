using System.Buffers;
using System.Buffers.Text;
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
using Microsoft.AspNetCore.DataProtection;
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
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>Turns a seal into the value of its hidden input and back, through ASP.NET Data Protection.</summary>
internal sealed class SealProtector(IDataProtectionProvider provider)
{
    // The format's version is inside the payload. A new purpose would void every form that is open during an upgrade.
    private readonly IDataProtector _protector = provider.CreateProtector("Prebind.Seal");

    public string Protect(Seal seal) => Base64Url.EncodeToString(_protector.Protect(SealWriter.Write(seal)));

    /// <summary>The seal, or null where the text was altered or its key is gone.</summary>
    public Seal? Open(string text)
    {
        try
        {
            return SealReader.Read(_protector.Unprotect(Base64Url.DecodeFromChars(text)));
        }
        catch (Exception exception) when (exception is CryptographicException or FormatException)
        {
            return null;
        }
    }
}
