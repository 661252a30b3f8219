using Microsoft.AspNetCore.DataProtection;

namespace Benchmarks;

/// <summary>Real Data Protection that can be told to decrypt only once, to measure binding with the seal already open.</summary>
public sealed class RememberingProtection(IDataProtectionProvider real) : IDataProtectionProvider
{
    public bool Remembers { get; set; }

    public IDataProtector CreateProtector(string purpose) => new Protector(this, real.CreateProtector(purpose));

    private sealed class Protector(RememberingProtection owner, IDataProtector real) : IDataProtector
    {
        private byte[]? _opened;

        public IDataProtector CreateProtector(string purpose) => real.CreateProtector(purpose);

        public byte[] Protect(byte[] plaintext) => real.Protect(plaintext);

        public byte[] Unprotect(byte[] protectedData) => owner.Remembers ? _opened ??= real.Unprotect(protectedData) : real.Unprotect(protectedData);
    }
}
