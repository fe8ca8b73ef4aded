"""Material records and the database."""
