namespace Sbfem

/// What a refusal, a failure or a warning is about. The texts may change between releases; the codes keep their meaning.
type DiagnosticCode =
    // Refusals of a file.
    /// The file or its folder does not exist.
    | MissingFile = 100
    /// The file cannot be read or written.
    | FileAccess = 101
    /// The file is truncated, or breaks the rules of its format.
    | DamagedFile = 102
    /// The file is sound, but of a format, a version or an element type that Sbfem does not read.
    | UnsupportedFile = 103
    /// The file uses a node, a set or a block that it does not define.
    | UndefinedReference = 104
    /// The name of an output has the wrong extension, or is that of an input.
    | WrongFileName = 105
    /// Gmsh cannot be run.
    | MissingProgram = 106

    // Refusals of a mesh.
    /// There are no cells with an area or a volume.
    | NoCells = 200
    /// A cell is open, crosses itself, or has bad points.
    | InvalidCell = 201
    /// Cells overlap, or the mesh is folded.
    | OverlappingCells = 202
    /// No point sees the whole boundary of a cell.
    | NotStarShaped = 203
    /// A cell is too thin for double precision.
    | ThinCell = 204
    /// The cells form a bent surface.
    | ShellMesh = 205
    /// An outline or a surface does not close.
    | OpenOutline = 206
    /// No mesh could be made of the geometry.
    | MeshingFailed = 207
    /// Periodic sides cannot be made to fit each other.
    | UnmatchedSides = 208

    // Refusals of a problem.
    /// The problem file or a table of loads cannot be parsed.
    | Syntax = 300
    /// There is no such key, choice or parameter.
    | UnknownKey = 301
    /// A key that is needed is not given.
    | MissingKey = 302
    /// Two keys or options contradict each other.
    | ConflictingKeys = 303
    /// A value has the wrong type or length, or is out of its range.
    | InvalidValue = 304
    /// A formula or a condition cannot be parsed.
    | InvalidFormula = 305
    /// A formula or the solution is not finite.
    | NotFinite = 306
    /// Something varies in time that may not.
    | NotTransient = 307
    /// There is no such group or layer.
    | UnknownGroup = 308
    /// A selection picks nothing that can take the condition.
    | EmptySelection = 309
    /// The entry belongs to another physics.
    | WrongPhysics = 310
    /// The entry does not fit the dimension of the mesh.
    | WrongDimension = 311
    /// The material is not positive definite, or its constants do not fit together.
    | InvalidMaterial = 312
    /// Some cells lack a property.
    | MissingMaterial = 313
    /// A shape has no inside, or cannot be drawn.
    | InvalidShape = 314
    /// A point lies outside the body.
    | OutsideBody = 315
    /// A point is no vertex, or cannot take what is asked of it.
    | InvalidPlace = 316
    /// Two boundary conditions cannot hold together.
    | ConflictingConditions = 317
    /// Nothing holds the body, and its loads do not balance.
    | UnbalancedLoads = 318
    /// A part is held so weakly that round-off leaves no digits.
    | WeaklyHeld = 319
    /// The unbounded medium does not fit the boundary or the remote field.
    | InvalidExterior = 320
    /// Two features cannot be used together.
    | UnsupportedCombination = 321
    /// The mesh or the solution is divided among processes.
    | NeedsWholeMesh = 322
    /// The cells cannot have the modes that are asked for.
    | TooCoarse = 323
    /// There is no crack tip that can grow.
    | CannotGrow = 324
    /// The command line is wrong, or PETSc cannot be used.
    | Usage = 325
    /// A condition changes inside cells along a surface that the mesh cannot follow.
    | UnfollowedCondition = 326

    // Limits.
    /// The problem does not fit in memory.
    | OutOfMemory = 400
    /// The input is past a stated limit.
    | OverLimit = 401

    // Failures of a computation.
    /// An iteration did not converge.
    | NotConverged = 500
    /// Round-off leaves no correct digits.
    | RoundOff = 501
    /// Another failure.
    | ComputationFailed = 502

    // Warnings about a mesh.
    /// Cells that are not star-shaped were cut up.
    | CellsCutUp = 600
    /// Repeated, flat or hidden cells were dropped.
    | CellsDropped = 601
    /// Curved facets were taken as straight.
    | CellsStraightened = 602
    /// Edges without length were taken out.
    | EdgesCollapsed = 603
    /// Warped faces were divided into triangles.
    | WarpedFaces = 604
    /// Cells were joined across hanging nodes.
    | HangingNodes = 605
    /// Every cell had its own points, which were merged.
    | PointsMerged = 606
    /// The pieces of a file were joined.
    | PiecesJoined = 607
    /// Gaps in the outlines of a drawing were closed.
    | GapsClosed = 608
    /// A plane mesh was turned into the plane of x and y.
    | MeshTurned = 609
    /// Points or faces that coincide were left apart. Merging would join them.
    | NotJoined = 610
    /// Parts touch with nodes that do not match, and cannot be joined.
    | UnmatchedNodes = 611
    /// Cells touch only at a point or an edge.
    | TouchingAtPoint = 612
    /// The body is in several pieces.
    | SeparatePieces = 613
    /// Outlines cross or branch, and may be meant otherwise.
    | DoubtfulOutline = 614
    /// The file is odd, and may be meant otherwise.
    | DoubtfulFile = 615
    /// The image may be meant otherwise.
    | DoubtfulImage = 616
    /// A shape has no effect.
    | IdleShape = 617
    /// A part of the file was passed over.
    | NotRead = 618
    /// The file pairs periodic sides, which is not applied.
    | NotApplied = 619
    /// A name that is used stands for several sets.
    | AmbiguousName = 620
    /// Every process had to read the whole mesh.
    | ReadWhole = 621
    /// Rows of straight facets were taken as the curves that they draw.
    | CurvesRestored = 622
    /// The file has elements or constraints that change the body, and that Sbfem leaves out. It solves the rest only if told to.
    | BodyIncomplete = 623
    /// Solids of a model overlap, and the smaller keeps what they share.
    | SolidsOverlap = 624
    /// There is a narrow gap between solids of a model.
    | SolidsApart = 625

    // Warnings about a problem and its results.
    /// An entry or an option has no effect, or has none in some places.
    | NoEffect = 700
    /// Later entries override a boundary condition everywhere.
    | Overridden = 701
    /// A group lacks a property that other cells have, and it was taken as 1.
    | DefaultProperty = 702
    /// Nothing holds the body, so its mean value or its rigid motion was set to zero.
    | FreeBody = 703
    /// Nothing connects a periodic cell to the next in some direction.
    | Disconnected = 704
    /// The direct solver took over from the iterative one.
    | SolverChanged = 705
    /// The facets follow the curves of the body only roughly.
    | CoarseGeometry = 706
    /// A material jumps within cells, or varies within cells that take it at their centres.
    | VaryingMaterial = 707
    /// The condition of a selection changes within cells or facets.
    | ChangesWithinCells = 708
    /// A prescribed value jumps, so the energy is infinite.
    | ValueJumps = 709
    /// A load or a prescribed value varies too sharply for the cells.
    | NarrowLoad = 710
    /// The solution is rough near a load at a point.
    | PointLoad = 711
    /// A support carries a force on no area.
    | PointSupport = 712
    /// Derivatives have no limit at the point.
    | SingularProbe = 713
    /// A singular point was left to ordinary cells.
    | UntreatedSingularity = 714
    /// The stress intensity of a crack tip may be several percent wrong.
    | RoughIntensity = 715
    /// A crack tip or front has no stress intensity.
    | NoIntensity = 716
    /// A crack is only one facet wide.
    | NarrowCrack = 717
    /// The unbounded medium cannot continue a material or a condition.
    | RoughExterior = 718
    /// Round-off has cost digits of the solution.
    | DigitsLost = 719
    /// The totals balance only to a few digits.
    | UnbalancedTotals = 720
    /// Refinement stopped short of the uncertainty or the accuracy.
    | NotReached = 721
    /// The error is larger than estimated, for a cause that refinement cannot mend.
    | ModelError = 722
    /// The cells are too large for the waves, or for a thin layer of heat.
    | CoarseInTime = 723
    /// The time step is too long for the loads or the motion.
    | LongTimeStep = 724
    /// Cracks stopped growing before the last step.
    | GrowthStopped = 725
    /// No order was given, but the problem is distributed, and so its error was not estimated.
    | NotEstimated = 726
    /// The faces of a crack pass through each other.
    | CrackOverlaps = 727
