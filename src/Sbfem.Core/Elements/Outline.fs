namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The scaled boundary of one S-element (Γ^S in the paper): its facets, with their materials and a local numbering of
/// nodes. They are moved to put the scaling centre at the origin and scaled to size 1, which is called the scaled cell.
/// One outline is loaded with element after element, so that an element costs no allocation.
/// Unknown c of local node i has the number i × Components + c.
[<Sealed>]
type internal Outline(space: TraceSpace, physics: Physics, components: int) =
    let mesh = space.Mesh
    let stride = pown (space.Order + 1) (mesh.Dim - 1)
    let mutable facets, ids = Array.zeroCreate<Facet> 0, Array.zeroCreate<int> 0
    let mutable media, moduli = Array.zeroCreate<Medium> 0, Array.zeroCreate<float> 0
    let mutable local, nodes, slots = Array.zeroCreate<int> 0, Array.zeroCreate<int> 0, Array.zeroCreate<int> 0
    let mutable count = 0
    let mutable nodeCount = 0
    let mutable size = 1.0
    let mutable centre = Point.Zero

    let reserve (sectors: int) : unit =
        facets <- Array.zeroCreate sectors
        ids <- Array.zeroCreate sectors
        media <- Array.zeroCreate sectors
        moduli <- Array.zeroCreate sectors
        local <- Array.zeroCreate (sectors * stride)
        nodes <- Array.zeroCreate (sectors * stride)
        slots <- Array.zeroCreate (4 * sectors * stride)

    new(space: TraceSpace, physics: Physics) = Outline(space, physics, physics.Components)
    member _.Space = space
    member _.Dim = mesh.Dim
    member _.Physics = physics
    member _.Components = components
    member _.Centre = centre
    member _.Size = size
    member _.Sectors = count
    member _.NodeCount = nodeCount
    member _.Unknowns = nodeCount * components
    member _.Facets: Facet[] = facets
    member _.FacetId(sector: int) : int = ids[sector]
    member _.Medium(sector: int) : Medium = media[sector]

    /// The sector's modulus over the element's.
    member _.Share(sector: int) : float = moduli[sector]

    member _.Reference(sector: int) : Reference = space.Reference facets[sector].Corners

    /// The local node of each node of a sector's facet.
    member outline.Local(sector: int) : ReadOnlySpan<int> =
        ReadOnlySpan(local, sector * stride, outline.Reference(sector).Size)

    /// The trace space's number of a local node.
    member _.Node(i: int) : int = nodes[i]

    member val Modulus = 1.0 with get, set

    /// What turns a scaled cell's matrix into this one's.
    member outline.Scale: float = if mesh.Dim = 2 then outline.Modulus else outline.Modulus * size

    member _.SetMaterial(sector: int, medium: Medium, share: float) : unit =
        media[sector] <- medium
        moduli[sector] <- share

    /// Numbers the nodes as they are first met, which depends on the shape alone.
    member _.Number(sectors: ReadOnlySpan<int>) : unit =
        if facets.Length < sectors.Length then reserve (2 * sectors.Length)
        let mask = int (Numerics.BitOperations.RoundUpToPowerOf2(uint32 (sectors.Length * stride * 3 / 2))) - 1
        Array.Fill(slots, -1, 0, mask + 1)
        nodeCount <- 0

        for s in 0 .. sectors.Length - 1 do
            let own = Span(local, s * stride, space.Reference(mesh.Loops.Length sectors[s]).Size)
            space.Write(sectors[s], own)

            for i in 0 .. own.Length - 1 do
                let mutable slot = int ((uint32 own[i] * 2654435761u) >>> 8) &&& mask

                while slots[slot] >= 0 && nodes[slots[slot]] <> own[i] do
                    slot <- (slot + 1) &&& mask

                if slots[slot] < 0 then
                    slots[slot] <- nodeCount
                    nodes[nodeCount] <- own[i]
                    nodeCount <- nodeCount + 1

                own[i] <- slots[slot]

    member outline.Load(sectors: ReadOnlySpan<int>, origin: Point, medium: Medium, modulus: float) : unit =
        outline.Number sectors
        outline.Modulus <- modulus
        count <- sectors.Length
        centre <- origin
        size <- mesh.Reach(sectors, origin)

        for s in 0 .. count - 1 do
            ids[s] <- sectors[s]
            facets[s] <- mesh.Facet(sectors[s]).Moved(origin, 1.0 / size)
            outline.SetMaterial(s, medium, 1.0)

    /// The conductivity or Young's modulus of a sector.
    member outline.ModulusOf(sector: int) : float = outline.Modulus * moduli[sector]

    /// The local nodes, in the scaled cell.
    member outline.Positions() : Point[] =
        let positions = Array.zeroCreate nodeCount

        for s in 0 .. count - 1 do
            let places = outline.Reference(s).Nodes

            for i in 0 .. places.Length - 1 do
                positions[local[s * stride + i]] <- facets[s].Frame(places[i].X, places[i].Y).At

        positions

    /// The local nodes at the rim of a side face: one in 2D, those of an edge in 3D.
    member outline.RimNodes(side: Side) : int[] =
        let reference, own = outline.Reference side.Sector, outline.Local(side.Sector).ToArray()

        (if mesh.Dim = 2 then [| reference.CornerNodes[side.Ridge] |] else reference.Edges[side.Ridge])
        |> Array.map (Array.get own)

    /// Which unknowns lie on a side face that holds their component.
    member outline.Held(sides: Side[], holds: Side -> int -> bool) : bool[] =
        let held = Array.zeroCreate outline.Unknowns

        for side in sides do
            for node in outline.RimNodes side do
                for c in 0 .. components - 1 do
                    if holds side c then held[node * components + c] <- true

        held

/// The rows of J⁻¹ at ξ = 1, which are the gradients of ξ, s and t there; and |J|. The paper's equations (2) and (3).
[<Struct; NoEquality; NoComparison>]
type internal InverseJacobian =
    { Radial: Point
      AlongS: Point
      AlongT: Point
      Volume: float }

    member jacobian.Item
        with get (i: int): Point =
            if i = 0 then jacobian.Radial
            elif i = 1 then jacobian.AlongS
            else jacobian.AlongT

    static member Of(frame: Frame) : InverseJacobian =
        let normal = frame.Normal
        let volume = frame.At.Dot normal
        let inverse = 1.0 / volume

        { Radial = inverse * normal
          AlongS = inverse * frame.T.Cross frame.At
          AlongT = inverse * frame.At.Cross frame.S
          Volume = abs volume }
