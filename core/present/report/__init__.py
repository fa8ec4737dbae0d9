"""The document for a design review: what it holds, in which order, and how a missing part is computed."""
