using Microsoft.CodeAnalysis;

namespace Prebind.Analyzers;

/// <summary>The diagnostics. An id never changes its meaning, and each has a section in docs/analyzers.md.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor UnknownMember = new(
        "PB0001", "A path names no member", "`{0}` names `{1}`, but `{2}` has no member `{3}`.{4}",
        "Usage", DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor UnknownHandler = new(
        "PB0002", "A name is no handler", "`Handlers` names `{0}`, but `{1}` has no such handler.{2}",
        "Usage", DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor HookCycle = new(
        "PB0003", "Hooks depend on each other", "`{0}` depends on itself: {1}", "Usage", DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor BindPropertyBesideBindOnto = new(
        "PB0004", "BindProperty beside BindOnto", "[BindProperty] would replace `{0}` before [BindOnto] binds onto it",
        "Usage", DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor UnsealedWithoutOnly = new(
        "PB0005", "An unsealed target has no Only",
        "`{0}` has `Sealed = false`, which needs `Only`, since no form says what may be written",
        "Usage", DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor PostedEntityReplacesRow = new(
        "PB0006",
        "A posted entity replaces its row",
        "`{0}` is made from the post and then overwrites every column of its row; "
            + "[FromDb, BindOnto] with TrySaveAsync writes only what the user changed",
        "Usage",
        DiagnosticSeverity.Info,
        true);

    public static readonly DiagnosticDescriptor MissingSetup = new(
        "PB0007",
        "AddPrebind is never called",
        "Pages use Prebind, but it is not set up; write `builder.Services.AddRazorPages().AddPrebind();`",
        "Usage",
        DiagnosticSeverity.Warning,
        true,
        customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor StrictIsUnset = new(
        "PB0008",
        "Strict is not set",
        "Without `Strict`, a change that cannot be written is only logged, and the rest of the form is saved; set it to true or false",
        "Usage",
        DiagnosticSeverity.Info,
        true);
}
