namespace Sbfem.Core.Elements

open Sbfem.Core

/// Symmetric rules on the reference triangle, which need about a third fewer points than collapsed Gauss rules.
/// The figures are D. A. Dunavant's (Int. J. Numer. Meth. Engng 21, 1985).
module internal TriangleRules =
    /// Each orbit as its weight and two barycentric coordinates of one of its points.
    let private orbits (degree: int) : (float * float * float) list =
        let third = 1.0 / 3.0
        let pair (weight: float) (a: float) = weight, a, a

        match degree with
        | 4 -> [ pair 0.223381589678011 0.445948490915965; pair 0.109951743655322 0.091576213509771 ]
        | 6 ->
            [ pair 0.116786275726379 0.249286745170910
              pair 0.050844906370207 0.063089014491502
              0.082851075618374, 0.053145049844817, 0.310352451033784 ]
        | 8 ->
            [ pair 0.144315607677787 third
              pair 0.095091634267285 0.459292588292723
              pair 0.103217370534718 0.170569307751760
              pair 0.032458497623198 0.050547228317031
              0.027230314174435, 0.008394777409958, 0.263112829634638 ]
        | 10 ->
            [ pair 0.090817990382754 third
              pair 0.036725957756467 0.485577633383657
              pair 0.045321059435528 0.109481575485037
              0.072757916845420, 0.141707219414880, 0.307939838764121
              0.028327242531057, 0.025003534762686, 0.246672560639903
              0.009421666963733, 0.009540815400299, 0.066803251012200 ]
        | _ -> []

    /// The points and weights that are exact to a degree, if there are any for it.
    let ofDegree (degree: int) : (Point[] * float[]) option =
        let spread (weight: float, a: float, b: float) =
            let c = 1.0 - a - b

            (if a <> b then [| a, b; b, a; a, c; c, a; b, c; c, b |]
             elif abs (a - c) > 1e-9 then [| a, a; a, c; c, a |]
             else [| a, a |])
            |> Array.map (fun (s, t) -> Point(s, t), 0.5 * weight)

        match orbits degree with
        | [] -> None
        | found -> Some(Array.unzip (Array.collect spread (Array.ofList found)))
