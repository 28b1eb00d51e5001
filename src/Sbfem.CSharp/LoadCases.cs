using Microsoft.FSharp.Collections;

namespace Sbfem;

/// <summary>The solutions of a problem's load cases, and then those of its combinations.</summary>
public abstract class LoadCases
{
    private readonly Lazy<string> governing;

    private protected LoadCases(FSharpList<Core.CaseSolution> inner, IReadOnlyList<Solution> solutions) =>
        (Names, Solutions, governing) = (inner.Select(own => own.Name).Frozen(), solutions, new(() => Interop.Guard(() => Core.LoadCases.governing(inner)).Name));

    /// <summary>The names of the cases and the combinations, in order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The solution for each of the <see cref="Names"/>.</summary>
    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>The name of the one with the least factor of safety; if no material has a strength, with the highest stress or value. In a solid with cracks it is the one with the highest K.</summary>
    public string Governing => governing.Value;

    /// <summary>The solution of a case or a combination.</summary>
    public virtual Solution this[string name] => Names.ToList().IndexOf(name.NotNull()) is >= 0 and var i
        ? Solutions[i]
        : throw new InputException(DiagnosticCode.UnknownGroup, $"There is no load case \"{name}\". The cases are {string.Join(", ", Names)}.");

    /// <summary>The names.</summary>
    public override string ToString() => $"Load cases {string.Join(", ", Names)}";
}

/// <summary>Load cases whose solutions are of a known physics.</summary>
public sealed class LoadCases<TSolution> : LoadCases where TSolution : Solution
{
    internal LoadCases(FSharpList<Core.CaseSolution> inner, Func<Core.CaseSolution, TSolution> wrap) : base(inner, inner.Select(wrap).Frozen<Solution>()) { }

    /// <inheritdoc/>
    public override TSolution this[string name] => (TSolution)base[name];
}
