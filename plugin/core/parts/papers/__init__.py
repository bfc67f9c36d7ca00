"""The papers' tables of a build in parts. Their ids are dense, so they are made at the end, for the whole layer.

    tiles ── reports ──> shelf ──> lineage ──> tgap_faces
                           └─────> borders ──> joins ──> tgap_edges, tgap_nodes

Memory holds a few 32-bit numbers for each face and edge. Geometry and all else pass through it in batches.
"""
