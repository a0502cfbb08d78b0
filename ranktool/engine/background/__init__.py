"""The lists beside a background: other lists of their kind, about other questions."""
