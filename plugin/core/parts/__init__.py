"""A large layer is built in parts, which bounds memory, uses any number of cores, and keeps an edit local.

    scale ↑  ┌───────────────────────┐   The scales are cut into *tiers*, and each tier into *tiles*.
             ├───────────┬───────────┤   What is left at the end of a tier is the source of the next.
             ├───┬───┬───┼───┬───┬───┤
             └───┴───┴───┴───┴───┴───┘

Each tile has three jobs, which go from bytes to bytes:

1. It *decides* what becomes of its own faces, with a halo of its neighbours' faces in view. So they merge across its
   rim as they would without one.
2. It *draws* what lies in its rectangle, once it has heard the fates of the neighbours' faces that reach in there.
3. It *stitches* the features that several tiles draw a piece of.

The *notes* that jobs hand each other stay in the file. A job is done again when its notes have changed, so a first
build is an update in which everything is new.
"""
