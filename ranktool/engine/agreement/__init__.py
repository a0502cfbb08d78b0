"""Sequential rank agreement (Ekstrøm, Gerds and Jensen), its nulls and its change points."""
