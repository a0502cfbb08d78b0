"""A mixture of the signal model, for lists that fall into camps."""
