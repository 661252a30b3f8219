using Microsoft.AspNetCore.Http;
using Prebind.Diagnostics;

namespace Prebind.State;

/// <summary>One request's flash values: those that it receives, and those that its handler sends on.</summary>
internal sealed class FlashValues(FlashStore store, ValuePacker packer, HttpContext http, PageLog log)
{
    private Dictionary<string, PackedValue>? _outgoing;

    /// <summary>The values as the handler gave them.</summary>
    public Dictionary<string, object> Added => field ??= new(StringComparer.OrdinalIgnoreCase);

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
        Added[name] = value;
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
            if (store.LacksConsent(http))
            {
                log.Logger.FlashWithoutConsent(log.Page);
            }

            store.Send(http, redirect.Location, _outgoing);
        }
    }
}
