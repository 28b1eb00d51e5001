namespace Sbfem.Core.Formats

open System

/// The keywords of Abaqus and CalculiX, in capitals and without blanks, by what they mean for the mesh.
module internal Keywords =
    let private words (text: string) : string[] = text.Split(Array.empty<char>, StringSplitOptions.RemoveEmptyEntries)

    /// The keywords that are read, each with its parameters. Those of sections are not all listed.
    let private read: Map<string, string[]> =
        [ "INCLUDE INPUT PASSWORD"
          "PART NAME"
          "ENDPART"
          "INSTANCE NAME PART INSTANCE LIBRARY"
          "ENDINSTANCE"
          "STEP"
          "ENDSTEP"
          "SYSTEM"
          "NODE NSET INPUT SYSTEM"
          "NGEN NSET LINE SYSTEM"
          "NFILL NSET BIAS TWOSTEP SINGULAR"
          "NCOPY OLDSET NEWSET CHANGENUMBER SHIFT MULTIPLE REFLECT POLE"
          "NMAP"
          "ELEMENT TYPE ELSET INPUT OFFSET FILE SOLIDELEMENTNUMBERING"
          "USERELEMENT TYPE NODES COORDINATES"
          "ELGEN ELSET ALLNODES"
          "ELCOPY OLDSET NEWSET ELEMENTSHIFT SHIFTNODES REFLECT"
          "NSET NSET ELSET GENERATE INSTANCE INTERNAL UNSORTED INPUT"
          "ELSET ELSET GENERATE INSTANCE INTERNAL UNSORTED INPUT"
          "SURFACE NAME TYPE COMBINE CROP INTERNAL TRIM PROPERTY DEFINITION FILLETRADIUS LABEL REGIONTYPE MAXRATIO NOOFFSET NOTHICK SCALETHICK"
          "SOLIDSECTION ELSET MATERIAL"
          "SHELLSECTION ELSET MATERIAL"
          "SHELLGENERALSECTION ELSET MATERIAL"
          "MEMBRANESECTION ELSET MATERIAL"
          "BEAMSECTION ELSET MATERIAL"
          "BEAMGENERALSECTION ELSET MATERIAL"
          "FRAMESECTION ELSET" ]
        |> List.map (fun line -> (words line)[0], (words line)[1..])
        |> Map

    /// The keywords that join parts of the mesh.
    let private joining: string[] =
        words
            "TIE MPC EQUATION CONTACT CONTACTPAIR COUPLING KINEMATICCOUPLING DISTRIBUTINGCOUPLING RIGIDBODY FASTENER
             EMBEDDEDELEMENT SHELLTOSOLIDCOUPLING CYCLICSYMMETRYMODEL"

    /// These move, add, cut or remove parts of it.
    let private reshaping: string[] =
        words
            "MODELCHANGE IMPERFECTION IMPORT IMPORTNSET IMPORTELSET SYMMETRICMODELGENERATION PARAMETERSHAPEVARIATION ADJUST
             DISPLAYBODY ENRICHMENT PRE-TENSIONSECTION REBAR REBARLAYER REFINEMESH PERIODICMEDIA"

    /// How the keywords begin that give materials, loads, controls and output. The problem file stands for those.
    let private harmless: string[] =
        words
            "ACOUSTIC ADAPTIVEMESH AMPLITUDE ANISOTROPIC ANNEAL AQUA ASSEMBLY ENDASSEMBLY BASELINE BEAM BIAXIALTEST BOUNDARY
             BRITTLE BUCKLE BULK CAP CAST CAVITY CFD CFILM CFLUX CHANGE CLAY CLEARANCE CLOAD COHESIVE COMBINEDTEST CONCRETE
             CONDUCTIVITY CONNECTOR CONSTRAINTCONTROLS CONTACT CONTOUR CONTROLS CREEP CRUSHABLE CYCLED CYCLICHARDENING DAMAGE
             DAMPING DASHPOT DEFORMATION DENSITY DEPVAR DESIGN DFLUX DIELECTRIC DIFFUSIVITY DISTRIBUTING DISTRIBUTION DLOAD
             DRUCKER DSFLUX DSLOAD DYNAMIC ELASTIC ELECTRICAL ELEMENTOUTPUT ELEMENTMATRIX ELFILE ELPRINT EMISSIVITY ENERGY EOS
             EQUATIONF EXPANSION FAIL FIELD FILEFORMAT FILM FILTER FLUID FOUNDATION FRACTURE FREQUENCY FRICTION GAP GASKET HEADING
             HEAT HOURGLASS HYPER HYSTERESIS INELASTIC INITIAL INTEGRATED JOULE KINEMATIC LATENT LOWDENSITY MAGNETIC MASS MATERIAL
             MATRIX MEMBRANE MOHR MOISTURE MULLINS NODALTHICKNESS NODEFILE NODEOUTPUT NODEPRINT NONSTRUCTURAL NORMAL NOCOMPRESSION
             NOTENSION ORIENTATION OUTPUT PARAMETER PERMEABILITY PHYSICAL PIEZO PLANARTEST PLASTIC POROUS POTENTIAL PREPRINT PRINT
             RADIAT RATE REGULARIZATION RESTART ROTARY SECTION SFILM SHEAR SOLUBILITY SORPTION SPECIFIC SPECTRUM SPRING SRADIATE
             STATIC SUBMODEL SURFACEBEHAVIOR SURFACEINTERACTION SURFACEPROPERTY SURFACESECTION SURFACESMOOTHING SWELLING
             TEMPERATURE TENSILE TENSION TIMEPOINTS TRANSFORM TRANSVERSE TRS UELPROPERTY UNIAXIALTEST USERDEFINED USERMATERIAL
             USEROUTPUT VALUESATINFINITY VISCO VOID VOLUMETRICTEST WAVEFRONT"

    /// The word that is written or shortened. Among several, one that the others begin with is meant.
    let complete (known: string[]) (written: string) : string =
        match known |> Array.filter (fun word -> word.StartsWith(written, StringComparison.Ordinal)) |> Array.sort with
        | [||] -> written
        | fits when written <> "" && (Array.last fits).StartsWith(fits[0], StringComparison.Ordinal) -> fits[0]
        | _ -> written

    let private all: string[] = Array.concat [ Array.ofSeq read.Keys; joining; reshaping; harmless ]

    /// The full keyword. CalculiX takes a plural too.
    let keyword (written: string) : string =
        if Array.contains written all then
            written
        elif written.EndsWith 'S' && read.ContainsKey written[.. written.Length - 2] then
            written[.. written.Length - 2]
        else
            complete all written

    let isRead (keyword: string) : bool = read.ContainsKey keyword
    let isSection (keyword: string) : bool = isRead keyword && keyword.EndsWith("SECTION", StringComparison.Ordinal)
    let parameters (keyword: string) : string[] = defaultArg (read.TryFind keyword) [||]
    let joins (keyword: string) : bool = Array.contains keyword joining
    let reshapes (keyword: string) : bool = Array.contains keyword reshaping

    let isKnown (keyword: string) : bool =
        Array.contains keyword all
        || harmless |> Array.exists (fun start -> keyword.StartsWith(start, StringComparison.Ordinal))
