using System.Reflection;
using MathNet.Numerics.LinearAlgebra;
using Sbfem.Plotting;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class NullChecks
{
    /// <summary>Calls every public method with null for each argument that may not be null, and with sound ones for the others.</summary>
    public static void NullIsRefusedAtOnceEverywhere()
    {
        using var folder = new Folder();
        var (samples, nullability, faults, calls) = (Samples(folder), new NullabilityInfoContext(), new List<string>(), 0);
        object? Sample(Type type) => samples.FirstOrDefault(type.IsInstanceOfType) ?? (type.IsValueType ? Activator.CreateInstance(type) : null);
        const BindingFlags declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        Type[] passedOver = [typeof(LinearSystem), typeof(PreparedSolver), typeof(Diagnostic), typeof(Curve), typeof(CadFace), typeof(SolveProgress), typeof(InputException), typeof(ComputationException)];
        var types = typeof(Mesh).Assembly.GetExportedTypes().Concat(typeof(Pictures).Assembly.GetExportedTypes()).Except(passedOver)
            .Select(type => type == typeof(Problem<,>) ? typeof(DiffusionProblem).BaseType! : type == typeof(LoadCases<>) ? typeof(LoadCases<DiffusionSolution>) : type);

        foreach (var method in types.SelectMany(type => type.GetMembers(declared)).OfType<MethodBase>().Where(method => method.Name != nameof(Equals))
            .Select(method => method is MethodInfo { IsGenericMethodDefinition: true } open ? open.MakeGenericMethod(typeof(byte)) : method))
        {
            // Reflection cannot pass a span.
            var parameters = method.GetParameters() is var all && all.Any(parameter => parameter.ParameterType.IsByRefLike) ? [] : all;
            foreach (var given in parameters.Where(parameter => parameter.ParameterType is { IsValueType: false, IsByRef: false } && nullability.Create(parameter).WriteState == NullabilityState.NotNull))
            {
                var arguments = parameters.Select(parameter => parameter == given ? null : parameter.HasDefaultValue ? Type.Missing : Sample(parameter.ParameterType)).ToArray();
                var thrown = Thrown(method, Sample(method.DeclaringType!), arguments);
                calls++;
                if (thrown is not ArgumentNullException)
                {
                    faults.Add($"{method.DeclaringType!.Name}.{method.Name}({given.Name}): {thrown?.Message ?? "nothing is thrown"}");
                }
            }
        }

        That(calls > 100 && faults.Count == 0, string.Join('\n', faults));
        Throws<ArgumentNullException>(() => ElasticityProblem.Solid(Mesh.Grid((0, 0, 0), (1, 1, 1), 1, 1, 1)).WithDisplacement("xmin", 0, null!, 0));
    }

    private static Exception? Thrown(MethodBase method, object? target, object?[] arguments)
    {
        try
        {
            _ = method is ConstructorInfo constructor ? constructor.Invoke(arguments) : method.Invoke(target, arguments);
            return null;
        }
        catch (TargetInvocationException wrapper)
        {
            return wrapper.InnerException;
        }
    }

    private static object[] Samples(Folder folder)
    {
        var mesh = Mesh.Grid((0, 0), (1, 1), 1, 1);
        var heat = new DiffusionProblem(mesh).WithValue("xmin", 1);
        var plate = ElasticityProblem.PlaneStress(mesh).WithMaterial(1, 0).WithDisplacement("xmin", 0, 0);
        var (element, trace) = (SElement.OfCell(mesh, 0, 1), Vector<double>.Build.Dense(4, 1));
        Func<int, Problem> problemAt = _ => heat;
        return
        [
            folder["a.png"], 1, mesh, heat, plate, heat.Solve(), plate.Solve(), heat.Prepare(), (heat with { EstimateError = true }).Solve().Estimate!, Selection.All, (Field)1, LocalSpace.Duffy, new SolveOptions(), LinearSolver.Direct, Array.Empty<Diagnostic>(),
            new DiffusionProblem(mesh).Homogenize(), heat.SolveModes(1), new Schedule(1), heat.SolveInTime(new(1)).First(), new History([]), new ResultSeries(folder["a.pvd"]), (double time) => time,
            (TimeStep _, History _) => { }, (Point _, double time) => time, new[] { (0.0, 1.0) },
            heat.Discretise(), heat.Discretise().Basis, heat.Assemble().Constrain(), LinearLaw.FromTensor(2, Matrix<double>.Build.DenseIdentity(2)), Matrix<double>.Build.DenseIdentity(2), new[] { new[] { (0, 0) } },
            (int cell) => cell, (int _) => LinearLaw.FromTensor(2, Matrix<double>.Build.DenseIdentity(2)), (FunctionValue _, QuadraturePoint _) => 0.0, (FunctionValue _, FunctionValue _, QuadraturePoint _) => 0.0, new Dictionary<int, double>(),
            heat.WithCase("a", own => own.WithSource(1)).SolveCases(), (DiffusionProblem own) => own, new[] { ("a", 1.0) }, new RigidFace(),
            Crack.Circle((0, 0, 0), (0, 0, 1), 1), new GrowthPlan(), Site.At((0, 0)), new[] { new Field[] { 1 } }, new Dictionary<string, string>(),
            (plate with { Mesh = Mesh.FromShapes(Shape.Box((0, 0), (1, 1))) }).Grow([Shape.Box((0, 0), (1, 1)), Shape.Crack((0.5, 0), (0.5, 0.5))], 0, 1),
            Shape.Box((0, 0), (1, 1)), new[] { Shape.Box((0, 0), (1, 1)) }, new MeshOptions(),
            element, trace, element.Extend(trace), Study.Run(problemAt, [1], 1, [1]), ProblemFile.Load(Path.Combine(Root, "examples", "plate.toml")),
            new Field[] { 0, 0 }, mesh.GetPoints(), new[] { 1, 1 }, mesh.GetSourceNumbers(), trace.ToArray(), mesh.GetCells(), new[] { mesh.GetCells() },
            Array.Empty<Curve>(), problemAt, (Point point) => point.X, (Point point) => point, (Point point) => point.X > 0,
        ];
    }
}
