// The first and the second solve in an application that references the package.
using System.Diagnostics;
using Sbfem;

Func<Problem> build = args[0] switch
{
    "squares" => () => new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 16, 16)).WithSource(1).WithValue(Selection.All, 0),
    "beam" => () => Pulled(ElasticityProblem.Solid(Mesh.Grid((0, 0, 0), (10, 1, 1), 20, 2, 2)), [0, 0, 0], [0, 0, -1]),
    _ => () => Pulled(ElasticityProblem.PlaneStress(Mesh.FromShapes(Shape.Box((-100, -50), (100, 50)), Shape.Circle((0, 0), 10).AsHole(), Shape.Crack((0, 0), (0, 25)))), [0, 0], [100, 0]),
};

for (var i = 0; i < 2; i++)
{
    var clock = Stopwatch.StartNew();
    build().Solve();
    Console.WriteLine(FormattableString.Invariant($"{clock.Elapsed.TotalSeconds}"));
}

static Problem Pulled(ElasticityProblem body, Field[] held, Field[] traction) => body.WithMaterial(210e3, 0.3).WithDisplacement("xmin", held).WithTraction("xmax", traction);
