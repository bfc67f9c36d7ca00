"""Lines in parts.

    ───a───┼─●──b──     A short line is the tile's in which its middle lies. A long one is cut into *runs*,
       │   │ │          at one of its own vertices near the rim.
    ───c───┼─┴──

Each tile thins all that it has in view, and so *proposes* a step at which each of its own stretches goes. Neighbours
nearly always agree. To be sure, `settle.py` looks at what they propose along all rims: it lets each stroke go as one,
and keeps what the network needs to hang together. Then each tile joins and simplifies its own stretches.
"""
