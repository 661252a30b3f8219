using System.Buffers.Text;
using System.Security.Cryptography;
using Microsoft.AspNetCore.DataProtection;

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
