"""The degree and detour theorems, checked by machine. `docs/theory/proofs.md` says how far.

`degree` and `detour` state claims for Z3. `star` is the model that `degree` is about.
`tie` and `route` hold real builds to what the proofs take as given.
"""
