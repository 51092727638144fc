"""The visit log: taking in reports, ticking visits off, and planned against made."""
