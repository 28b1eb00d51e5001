namespace Sbfem.Core

module internal Roots =
    /// A zero of a function whose signs differ at a and b, by the Illinois form of regula falsi.
    let between (f: float -> float) (a: float) (b: float) : float =
        let mutable kept = a
        let mutable latest = b
        let mutable atKept = f a
        let mutable atLatest = f b
        let mutable steps = 0

        while atLatest <> 0.0 && abs (latest - kept) > 2e-16 * (abs a + abs b) && steps < 200 do
            // Every few steps halve the interval, so that a flat or noisy function ends too.
            let share = if steps > 8 && steps % 2 = 0 then 0.5 else atLatest / (atLatest - atKept)
            let next = latest + (if share >= 0.0 && share <= 1.0 then share else 0.5) * (kept - latest)
            let value = if next = latest then 0.0 else f next

            if (value > 0.0) = (atLatest > 0.0) then
                atKept <- 0.5 * atKept
            else
                kept <- latest
                atKept <- atLatest

            latest <- next
            atLatest <- value
            steps <- steps + 1

        latest
