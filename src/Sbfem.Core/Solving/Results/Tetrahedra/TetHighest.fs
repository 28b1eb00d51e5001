namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// Finds the highest stress or flux of a solution on tetrahedra, and all that may exceed it within their uncertainties.
[<Sealed>]
type internal TetHighest(pair: TetPair, findings: Findings) =
    let spots, tets, solution = pair.Body.Spots, pair.Mesh.Tets, pair.High.Function
    let share = pair.Body.Setup.Problem.Uncertainty.Value
    let lattice = TetBasis.evenPoints TetPair.Lattice

    let field: StressField =
        let at (place: TetPlace option) = place |> Option.fold (fun _ own -> solution.At(own).Intensity) nan
        { OnSkin = (fun point -> at (pair.Find point)); At = fun point -> at (pair.Find(point, None, 0.0)) }

    let surfaceOf (t: int) (face: int) : int =
        if face > 3 || tets[t].Facets[face] < 0 then
            -1
        else
            spots.SurfaceAt(tets[t].Facets[face], tets[t].Cell)

    /// From 0 where the tetrahedron at a singular edge is at most two wall thicknesses wide, to 1 at sixteen. Such a wide
    /// one misses the rise of the stress toward the edge; any other errs by less than about 15% toward the low side.
    let coarseness (tet: Tet) (thickness: float) : float =
        let width = if pair.Sharp.IsAt tet then pair.Width tet else 0.0
        System.Math.Clamp(System.Math.Log(width / (2.0 * thickness), 8.0), 0.0, 1.3)

    let ofSpot (e: int) (side: int) (spot: HotSpot) : Contender option =
        (pair.Find spot.Near, pair.Find spot.Far)
        ||> Option.map2 (fun near far ->
            let (a, changeOfA), (b, changeOfB) = pair.StressAt near, pair.StressAt far
            let wa, wb = spot.Weights(a, b)
            let value, spread = wa * a + wb * b, pair.SpreadOf [| near, wa; far, wb |]
            let bias, coarse = pair.Bias(if wa > 0.0 then near else far), coarseness tets[near.Tet] spot.Thickness
            let uncertainty = TetPair.OfDerivative(value, wa * changeOfA + wb * changeOfB, spread) + bias * value

            { At = spot.At
              Known = { Value = value; Uncertainty = uncertainty }
              Places = [| near, wa; far, wb |]
              Spot = Some(e, spot)
              Crest = Crest.Beside(2 * e + side)
              Radius = max spot.Thickness (0.7 * Tet.size tets[near.Tet])
              IsRough = bias > 0.005 || uncertainty > 0.35 * value
              IsHollow = false
              Promise = value + 0.5 * coarse * min uncertainty value
              Upper = value + min (0.6 * uncertainty) ((0.15 + 0.6 * coarse) * value)
              IsPassed = false })
        |> Option.filter (fun found -> System.Double.IsFinite found.Upper)

    /// The errors of single tetrahedra mostly cancel in the mean along an edge. At its ends the true stress changes too fast.
    let smoothed (all: Contender[]) (k: int) : Contender =
        let own = all[k]

        if own.IsRough && not (snd own.Spot.Value).IsAtEnd then
            let near =
                all[max 0 (k - 12) .. k + 12] |> Array.filter (fun other -> (other.At - own.At).Length < own.Radius)

            { own with Promise = 0.3 * own.Promise + 0.7 * (near |> Array.averageBy _.Promise) }
        else
            own

    /// A structural flux is only reported, so its highest will do.
    let alongSide (e: int) (side: int) : Contender[] =
        if pair.Body.Setup.Physics.IsElastic then
            let all = spots.Along(e, side) |> Array.choose (fun spot -> spot.Value |> Option.bind (ofSpot e side))
            Array.init all.Length (smoothed all >> Contenders.recalled findings)
        else
            Peaks.highestAlong field 4 (spots.Along(e, side)) |> Option.bind (snd >> ofSpot e side) |> Option.toArray

    let alongEdge: Lazy<Contender[]>[] =
        Array.init spots.Edges.Length (fun e -> lazy (Array.append (alongSide e 0) (alongSide e 1)))

    /// The highest sample of each tetrahedron.
    let tops =
        pair.Surveys
        |> Array.map (fun survey ->
            survey.Samples.Stresses |> Array.fold (fun most value -> if value > most then value else most) 0.0)

    /// For each edge, the highest sample in the tetrahedra at its vertices. That is seldom below its structural stress.
    let besideEdges: float[] =
        let atVertex = Array.zeroCreate pair.Body.Setup.Mesh.PointCount

        for t in 0 .. tets.Length - 1 do
            for v in pair.Mesh.Roots[tets[t].Root].Vertices do
                if v < atVertex.Length then atVertex[v] <- max atVertex[v] tops[t]

        spots.Edges
        |> Array.map (fun edge ->
            edge.Links |> Array.fold (fun most (a, b) -> max most (max atVertex[int a] atVertex[int b])) 0.0)

    /// A pattern search, on a face or with 4 anywhere in the tetrahedron.
    let climb (face: int) (start: TetPlace) : TetPlace =
        let ways =
            [| for edge in TetBasis.edges do
                   if not (Array.contains face edge) then TetBasis.corners[edge[1]] - TetBasis.corners[edge[0]] |]

        TetClimb.from (fun place -> solution.At(place).Intensity) ways start

    /// The median over a stretch of a fillet, which the spike of a single tetrahedron does not move. None unless the
    /// surface goes on for over a radius both ways.
    let medianAlong (place: TetPlace) (face: int) (hollow: Hollow) : float option =
        let tet = tets[place.Tet]
        let struct (at, jacobian) = Tet.frame tet.Shape (TetBasis.at tet.Shape.Length place.At)

        let start =
            { At = at
              Normal = (Tet.normal tet face jacobian).Unit
              Facet = spots.SkinFacetAt(tet.Facets[face], tet.Cell) }

        let others =
            [ hollow.Along; -hollow.Along ]
            |> List.collect (fun way -> spots.Walk(start, way, [ 0.6 * hollow.Radius; 0.6 * hollow.Radius ]))
            |> List.choose pair.Find

        // Coarse tetrahedra fall short of a peak, by about a fifth of what the last order has added.
        let values =
            place :: others |> List.map (fun own -> let value, change = pair.StressAt own in value + 0.2 * change)

        if others.Length = 4 && List.forall System.Double.IsFinite values then
            Some(List.item 2 (List.sort values))
        else
            None

    /// `place` is the same point as `top`, in the tetrahedron that knows it best.
    let ofPeak (top: TetPlace, face: int) (at: Point) (place: TetPlace, known: Known) : Contender =
        let tet, surface, own = tets[top.Tet], surfaceOf top.Tet face, tets[place.Tet]
        let hollow = if face < 4 && tet.IsCurved then Hollow.ofFace tet face else None
        let fillet = hollow |> Option.filter (fun own -> own.Along.Length > 0.0)
        // On a face that is not hollow, a peak in a tetrahedron at a singular edge is mostly that edge's noise.
        let isEcho = hollow.IsNone && pair.Sharp.IsAt own
        let isNoisy = known.Uncertainty > share * known.Value
        let isRough = known.Uncertainty > (if own.Order < 4 then 0.05 else 0.15) * known.Value

        { At = at
          Known = known
          Places = [| place, 1.0 |]
          Spot = None
          Crest =
            (if hollow.IsNone then
                 spots.SideBeside(at, surface, (if isEcho && isRough then pair.Width own else 0.0))
             else
                 None)
            |> Option.fold (fun _ -> Crest.Beside) (Crest.On surface)
          Radius = fillet |> Option.fold (fun size own -> max size (4.0 * own.Radius)) (0.7 * Tet.size own)
          IsRough = isRough
          IsHollow = hollow.IsSome
          Promise =
            (if isNoisy then Option.bind (medianAlong top face) fillet else None)
            |> Option.defaultValue (known.Value - (if isEcho then 0.15 * known.Uncertainty else 0.0))
          Upper = known.Value + min (0.6 * known.Uncertainty) ((if isEcho then 0.15 else 1.0) * known.Value)
          IsPassed = false }

    /// The true peak on a face of a tetrahedron, or with 4 off its faces on the skin, if it may reach a level.
    let peakOn (level: float) (t: int) (face: int) : Contender option =
        let tet, stresses, surface = tets[t], pair.Surveys[t].Samples.Stresses, surfaceOf t face
        let isOn (own: int) (q: int) = TetBasis.weight own lattice[q] < 1e-9
        let onSkin = Indices.where 4 (fun own -> surfaceOf t own >= 0)

        let isInside (q: int) =
            Indices.where 4 (fun own -> isOn own q)
            |> fun on -> on.Length < 2 && not (on |> Array.exists (fun own -> Array.contains own onSkin))

        let margin = 3.0 * pair.Surveys[t].StressSpread

        let isWanted (q: int) = 1.04 * stresses[q] + margin >= level && (if face < 4 then isOn face q else isInside q)

        let summitAt (place: TetPlace) (value: float) =
            { At = Tet.pointAt tet.Shape place.At
              Value = value
              Surface = surface
              Size = Tet.size tet
              IsOpen = false }

        let climbed (q: int) =
            let top = climb face { Tet = t; At = lattice[q] }
            // A climb toward a point where the map is flat would end on a stress that only the map makes.
            if Array.exists System.Double.IsNaN stresses then { Tet = t; At = lattice[q] } else top

        Indices.where lattice.Length isWanted
        |> Array.sortByDescending (Array.get stresses)
        |> Array.tryFind (fun q -> not (spots.IsShaded(Tet.pointAt tet.Shape lattice[q], surface)))
        |> Option.filter (fun q ->
            Peaks.isTrue spots field (summitAt { Tet = t; At = lattice[q] } (1.03 * stresses[q])))
        |> Option.map climbed
        |> Option.filter (fun place ->
            face < 4 || spots.Skin.Nearest(Tet.pointAt tet.Shape place.At, 0.02 * Tet.size tet, fun _ -> true).IsNone)
        |> Option.bind (fun top ->
            let place, known = pair.Agreed top
            let summit = summitAt top known.Value

            if Peaks.isTrue spots field summit then Some(ofPeak (top, face) summit.At (place, known)) else None)

    /// Goes through the edges and the faces from the most promising down, while they may reach the best so far.
    let search (edges: int[], counts: Contender -> bool) (hasFace: int -> int -> bool) : Contender[] =
        let found, level = ResizeArray<Contender>(), ref 0.0

        let add (contender: Contender) =
            found.Add contender
            level.Value <- max level.Value contender.Lower

        // Tetrahedra count from 0 and edges from -1 down.
        let bound (i: int) =
            if i < 0 then 1.3 * besideEdges[~~~i] else 1.04 * tops[i] + 3.0 * pair.Surveys[i].StressSpread

        let items = Array.append (Array.map (~~~) edges) [| 0 .. tets.Length - 1 |]
        let lacks = items |> Array.map (fun i -> -(bound i))
        System.Array.Sort(lacks, items)

        for i in items |> Seq.takeWhile (fun i -> bound i >= level.Value && bound i > 0.0) do
            if i < 0 then
                Array.iter add (Array.filter counts alongEdge[~~~i].Value)
            else
                for face in 0..4 do
                    if hasFace i face then peakOn level.Value i face |> Option.iter add

        found.ToArray() |> Array.filter (fun own -> own.Upper >= level.Value)

    let withStress = Indices.where spots.Edges.Length (fun e -> spots.Edges[e].HasStructuralStress)
    let ofBody = search (withStress, (fun _ -> true)) (fun t face -> face = 4 || surfaceOf t face >= 0)
    let passed = Contenders.passed share findings.Examined ofBody

    /// The contenders of the whole body, the highest first.
    member val Contenders: Contender[] = Contenders.ranked (Array.map passed ofBody)

    /// With the hot spots that this step has read.
    member _.Findings: Findings =
        Contenders.surveyed findings (alongEdge |> Array.filter _.IsValueCreated |> Array.collect _.Value)

    /// Those on the facets that an entry governs, and on the singular edges of those.
    member _.OfBoundary(entry: int) : Contender[] =
        let setup = pair.Body.Setup

        let isGoverned (f: int) =
            f >= 0 && Seq.init setup.Components (fun c -> setup.EntryAt(f, c)) |> Seq.contains entry

        search (withStress |> Array.filter (fun e -> spots.Borders(e, entry)), (fun _ -> true)) (fun t face ->
            face < 4 && isGoverned tets[t].Facets[face])
        |> Array.map passed
        |> Contenders.ranked

    /// Those in the cells of a material.
    member _.OfMaterial(entry: int) : Contender[] =
        let isIn = (pair.Body.Setup.RegionOf entry).Value

        let found =
            search (withStress, fun own -> isIn tets[(fst own.Places[0]).Tet].Cell) (fun t face ->
                isIn tets[t].Cell && (face = 4 || surfaceOf t face >= 0))

        let examined =
            findings.Examined |> List.filter (fun other -> found |> Array.exists (fun own -> own.Crest = other.Crest))

        Contenders.ranked (Array.map (Contenders.passed share examined found) found)

    member _.SingularPlaces: SingularPlace list =
        Extremes.singularPlaces
            spots
            [ for e in withStress do
                  for own in (if alongEdge[e].IsValueCreated then alongEdge[e].Value else [||]) ->
                      e, own.Known.Value, own.At ]
