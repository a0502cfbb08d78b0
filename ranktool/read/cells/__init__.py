"""What every stage shares: tables of cells, and what a cell or a heading may mean."""
