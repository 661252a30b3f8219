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
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.State;

/// <summary>One request's flash values: those that it receives, and those that its handler sends on.</summary>
internal sealed class FlashValues(FlashStore store, ValuePacker packer, HttpContext http, PageLog log)
{
    private Dictionary<string, PackedValue>? _outgoing;

    public async ValueTask ReceiveAsync(ModelBag bag)
    {
        foreach (var (name, packed) in store.Receive(http))
        {
            try
            {
                if (await packer.UnpackAsync(packed) is { } value)
                {
                    bag.Add(name, value);
                }
            }
            catch (Exception exception) when (ValuePacker.IsUnreadable(exception))
            {
                log.Logger.KeptValueUnreadable(name, exception.GetType().Name);
            }
        }
    }

    public void Add(string name, object value)
    {
        _outgoing ??= new Dictionary<string, PackedValue>(StringComparer.OrdinalIgnoreCase);
        _outgoing[name] = packer.Pack(value);
        store.CheckSize(_outgoing, name);
    }

    /// <summary>Once the reply is known: addresses the values to where it leads.</summary>
    public void Send()
    {
        if (_outgoing is null)
        {
            return;
        }

        if (Redirect.Of(http.Response) is not { } redirect)
        {
            log.Logger.FlashWithoutRedirect(log.Page);
        }
        else if (_outgoing.Count > 0)
        {
            store.Send(http, redirect.Location, _outgoing);
        }
    }
}
