using Microsoft.AspNetCore.Mvc;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>A value that a step or a handler takes from the model bag.</summary>
internal sealed record Need(string Name, Type Type, bool IsOptional);

/// <summary>A value that a step puts there.</summary>
internal sealed record Supply(string Name, Type Type);

/// <summary>Something that runs before binding or before rendering, and may supply one named value.</summary>
internal abstract class LoadStep
{
    /// <summary>How messages and traces call it.</summary>
    public required string Description { get; init; }

    /// <summary>The name and type of the value that it supplies, if any.</summary>
    public required Supply? Supplies { get; init; }

    /// <summary>Orders steps that do not depend on each other.</summary>
    public required (int Phase, int Depth) Rank { get; init; }

    public IReadOnlyList<Need> Needs { get; init; } = [];

    public string[]? Handlers { get; init; }

    public bool IsGlobal { get; init; }

    public bool RunsBeforeRender { get; init; }

    /// <summary>The targets that its parameters bind.</summary>
    public IReadOnlyList<Target> Targets { get; init; } = [];

    public bool IsFor(string handler) => Handlers is null || Handlers.Contains(handler, StringComparer.OrdinalIgnoreCase);

    public bool IsSupplierOf(string name) => name.Equals(Supplies?.Name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Runs the step. A result ends the request.</summary>
    public abstract ValueTask<IActionResult?> RunAsync(LoadContext context);

    internal static class Phases
    {
        public const int Global = 0;
        public const int Entity = 1;
        public const int Page = 2;
        public const int Blank = 3;

        /// <summary>Hooks that bind come last, so that the others can still prepare the object.</summary>
        public const int Binding = 4;
    }
}
