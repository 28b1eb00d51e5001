using System.Reflection;
using Sbfem.Plotting;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class FacadeChecks
{
    private static Mesh Square => Mesh.Grid((0, 0), (1, 1), 3, 3);

    public static void NoFSharpTypeShows()
    {
        static bool IsFSharp(Type type) =>
            (!type.HasElementType && type != typeof(DiagnosticCode) && type.Assembly.GetName().Name is "FSharp.Core" or "Sbfem.Core")
            || type.GenericTypeArguments.Any(IsFSharp) || (type.HasElementType && IsFSharp(type.GetElementType()!));

        const BindingFlags all = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var types = new[] { typeof(Mesh), typeof(Pictures), typeof(Petsc.PetscSolver) }.SelectMany(type => type.Assembly.GetExportedTypes()).ToArray();
        var methods = types.SelectMany(type => type.GetMembers(all)).OfType<MethodBase>().Where(method => method.IsPublic || method.IsFamily).ToArray();
        var shown = methods.SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType).Append((method as MethodInfo)?.ReturnType ?? typeof(void)))
            .Concat(types.SelectMany(type => type.GetInterfaces().Where(own => own.IsVisible).Append(type.BaseType ?? typeof(object))));
        That(methods.Length > 200 && IsFSharp(typeof(List<Core.Mesh[]>)));
        // The codes are a plain enum, and the interface lets F# use a solver that is written in C#.
        That(!shown.Except([typeof(Core.ILinearSolver)]).Any(IsFSharp));
    }

    public static void NumbersFormulasAndLambdasAgree()
    {
        var blank = new DiffusionProblem(Square) { Order = 3 }.WithValue("xmin", 0);
        foreach (var problem in new[] { blank.WithSource(2).WithFlux("xmax", 1), blank.WithSource("1 + 1").WithFlux("xmax", "x"), blank.WithSource(_ => 2).WithFlux(Selection.Where(p => p.X > 0.99), p => p.X) })
        {
            var solution = problem.Solve();
            Near(solution.ValueAt(0.5, 0.3), 1.25, 1e-12);
            Near(solution.GradientAt(0.25, 0.9).X, 2.5, 1e-11);
            Near(solution.FluxThrough("xmin"), -3, 1e-12);
            That(solution.ErrorsAgainst(Field.From(p => p.X * (3 - p.X), p => (3 - (2 * p.X), 0))).Energy < 1e-11);
        }

        That(blank.Solve().Energy == 0, "the first problem is unchanged");
    }

    public static void ABarStretchesByHookesLaw()
    {
        var mesh = Mesh.FromSolids([(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0), (0, 0, 1), (2, 0, 1), (2, 1, 1), (0, 1, 1)], [[0, 1, 2, 3, 4, 5, 6, 7]])
            .WithCellGroup("bar", [0]).WithFacetGroup("end", Selection.Where("x == 2")).Refine();
        var bar = ElasticityProblem.Solid(mesh).WithMaterial(200, 0.25, "bar").WithTraction("end", 10, 0, 0)
            .WithDisplacementAlong("xmin", Axis.X, 0).WithDisplacementAlong("ymin", Axis.Y, 0).WithDisplacementAlong("zmin", Axis.Z, 0).Solve();
        Near(bar.DisplacementAt(2, 1, 1).X, 0.1, 1e-11);
        Near(bar.StrainAt(1, 0.3, 0.3).Yy, -0.0125, 1e-10);
        Near(bar.StressAt(1, 0.3, 0.3).VonMises, 10, 1e-10);
        Near(bar.ForceOn("xmin").X, -10, 1e-11);
    }

    public static void FaultsAreExceptionsOfOneFamily()
    {
        Refused(() => Mesh.Load("nowhere.msh"), DiagnosticCode.MissingFile, "nowhere.msh");
        DiagnosticCode[] codes = [DiagnosticCode.MissingFile, DiagnosticCode.InvalidCell, DiagnosticCode.UnknownKey, DiagnosticCode.OverLimit];
        That(codes.Select(code => new InputException(code, "").Fault).SequenceEqual([InputFault.File, InputFault.Mesh, InputFault.Problem, InputFault.TooLarge]));
        Refused(() => Field.Parse("1 +"), DiagnosticCode.InvalidFormula);
        Refused(() => Mesh.Grid((0, 0), (1, 1), 100_000, 100_000), DiagnosticCode.OverLimit);
        Refused(() => Mesh.FromPolygons([(0, 0), (1, 1), (1, 0), (0, 1)], [[0, 1, 2, 3]]), DiagnosticCode.InvalidCell);
        Refused(() => new DiffusionProblem(Square).WithValue("top", 1).Solve(), DiagnosticCode.UnknownGroup, "ymax");
        Refused(() => new DiffusionProblem(Square).WithValue("ymax", 1).Solve().ValueAt(5, 5), DiagnosticCode.OutsideBody);
    }

    public static void OneSolutionServesManyThreads()
    {
        var solution = new DiffusionProblem(Mesh.Voronoi((0, 0), (1, 1), 20)).WithValue(Selection.All, "x*y").Solve();
        Parallel.For(1, 2000, i => Near(solution.ValueAt(i / 2000.0, 0.5), i / 4000.0, 1e-8));
    }

    public static void AClaimOfThePaperInAFewLines()
    {
        var element = SElement.Polygon([(0, 0), (2, 0), (1, 0.7), (2, 2), (0, 1)], order: 3);
        var phi = element.Extend(element.TraceOf("exp(x) * cos(y)"));
        var psi = element.Polynomial([0, 1, -1], element.TraceOf("x^3 + y"));
        That(Math.Abs(phi.Inner(psi)) < 1e-8 * phi.Norm * psi.Norm);
        Near((phi + psi).Norm, Math.Sqrt((phi.Trace * element.Stiffness * phi.Trace) + (psi.Norm * psi.Norm)), 1e-8);
    }

    public static void AStudyWithoutAnExactSolutionFindsTheRate()
    {
        var study = Study.Run(level => new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 3 << level, 3 << level)).WithValue(Selection.All, "exp(x) * sin(y)"), [2, 5], levels: 2);
        Near(study.Rows[1].Rates!.Value.Energy, 2, 0.05);
        That(study.Rows[^1].Errors is null && !study.AgainstExact);
    }

    public static void NamesStayTextInPictures()
    {
        using var folder = new Folder();
        Square.WithFacetGroup("<b>&", "xmin").Plot(folder["m.svg"]);
        That(System.Xml.Linq.XDocument.Load(folder["m.svg"]).Descendants().All(element => element.Name.LocalName != "b"));
    }
}
